/* Once the periods in which a held flow changes are chosen, its highest schedule uses only levels
 * that lie a whole number of ramps above some period's maximum or above the initial flow. So a
 * dynamic programme over those levels and the ends of stretches is exact. */
#include "model/line_room.h"

#include <math.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/numbers.h"
#include "model/limits.h"

static const double SLACK_MW = 1e-8;

/* The best schedule of the day's first periods that ends a stretch at some level. */
typedef struct {
    double carried_mw; /* summed over periods; -INFINITY if there is no such schedule */
    int length;        /* of that last stretch */
    int best_nearby;   /* the level within one ramp at which the most was carried */
} Ending;

typedef struct {
    int level_count;
    double *levels_mw; /* rising */
    Ending *endings;   /* a row of levels for each number of periods, from none to all */
    int *queue;
} Search;

LineBand line_band(const Market *market, const Line *line, const double *floor_mw)
{
    LineLimits limits = line_limits(market, line);
    LineBand band = {
        .periods = market->period_count, .hold = limits.hold_periods, .ramp_mw = limits.ramp_mw};
    for (int t = 0; t < band.periods; t++) {
        band.low_mw[t] = larger(line->min_mw[t], floor_mw != NULL ? floor_mw[t] : 0);
        band.high_mw[t] = line->max_mw[t];
    }
    if (line->has_initial) {
        band.low_mw[0] = larger(band.low_mw[0], line->initial_mw - limits.ramp_mw);
        band.high_mw[0] = smaller(band.high_mw[0], line->initial_mw + limits.ramp_mw);
    }
    return band;
}

/* The highest schedule if there were no hold; false if even that does not exist. */
static bool follow_ramps(const LineBand *band, double *flow_mw)
{
    flow_mw[0] = band->high_mw[0];
    for (int t = 1; t < band->periods; t++)
        flow_mw[t] = smaller(band->high_mw[t], flow_mw[t - 1] + band->ramp_mw);
    for (int t = band->periods - 2; t >= 0; t--)
        flow_mw[t] = smaller(flow_mw[t], flow_mw[t + 1] + band->ramp_mw);
    for (int t = 0; t < band->periods; t++) {
        if (flow_mw[t] < band->low_mw[t] - SLACK_MW)
            return false;
    }
    return true;
}

static bool keeps_hold(const LineBand *band, const double *flow_mw)
{
    int start = 0;
    for (int t = 1; t < band->periods; t++) {
        if (flow_mw[t] == flow_mw[t - 1])
            continue;
        if (t - start < band->hold)
            return false;
        start = t;
    }
    return band->periods - start >= band->hold;
}

static int compare_levels(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static void list_levels(Arena *arena, const LineBand *band, Search *search)
{
    int stretches = band->periods / band->hold;
    double *levels = ARENA_ARRAY(arena, double, (size_t)band->periods *stretches);
    double top_mw = 0;
    for (int t = 0; t < band->periods; t++)
        top_mw = larger(top_mw, band->high_mw[t]);
    int count = 0;
    for (int t = 0; t < band->periods; t++) {
        if (t > 0 && band->high_mw[t] == band->high_mw[t - 1])
            continue;
        for (int k = 0; k < stretches && band->high_mw[t] + k * band->ramp_mw <= top_mw; k++)
            levels[count++] = band->high_mw[t] + k * band->ramp_mw;
    }
    qsort(levels, count, sizeof *levels, compare_levels);
    search->levels_mw = levels;
    for (int i = 0; i < count; i++) {
        if (i == 0 || levels[i] != levels[search->level_count - 1])
            levels[search->level_count++] = levels[i];
    }
}

static Ending *endings_at(const Search *search, int end)
{
    return search->endings + (size_t)end * search->level_count;
}

/* A sliding maximum over the levels within one ramp of each. */
static void mark_best_nearby(const Search *search, double ramp_mw, Ending *row)
{
    const double *levels = search->levels_mw;
    int head = 0;
    int tail = 0;
    int next = 0;
    for (int i = 0; i < search->level_count; i++) {
        for (; next < search->level_count && levels[next] <= levels[i] + ramp_mw + SLACK_MW;
             next++) {
            while (tail > head && row[search->queue[tail - 1]].carried_mw <= row[next].carried_mw)
                tail--;
            search->queue[tail++] = next;
        }
        while (levels[search->queue[head]] < levels[i] - ramp_mw - SLACK_MW)
            head++;
        row[i].best_nearby = search->queue[head];
    }
}

/* A stretch of twice the hold or more is two stretches at one level, so shorter ones suffice. */
static void end_stretches(const LineBand *band, const Search *search, int end)
{
    Ending *row = endings_at(search, end);
    for (int i = 0; i < search->level_count; i++)
        row[i].carried_mw = -INFINITY;
    double low_mw = 0;
    double high_mw = INFINITY;
    for (int length = 1; length < 2 * band->hold && length <= end; length++) {
        low_mw = larger(low_mw, band->low_mw[end - length] - SLACK_MW);
        high_mw = smaller(high_mw, band->high_mw[end - length]);
        if (length < band->hold)
            continue;
        const Ending *before = endings_at(search, end - length);
        for (int i = 0; i < search->level_count && search->levels_mw[i] <= high_mw; i++) {
            double carried_mw =
                before[before[i].best_nearby].carried_mw + length * search->levels_mw[i];
            if (search->levels_mw[i] >= low_mw && carried_mw > row[i].carried_mw)
                row[i] = (Ending){.carried_mw = carried_mw, .length = length};
        }
    }
    mark_best_nearby(search, band->ramp_mw, row);
}

static bool trace_back(const Search *search, int periods, double *flow_mw)
{
    const Ending *last = endings_at(search, periods);
    int level = 0;
    for (int i = 1; i < search->level_count; i++)
        level = last[i].carried_mw > last[level].carried_mw ? i : level;
    if (last[level].carried_mw < 0)
        return false;
    for (int end = periods; end > 0; level = endings_at(search, end)[level].best_nearby) {
        for (int left = endings_at(search, end)[level].length; left > 0; left--)
            flow_mw[--end] = search->levels_mw[level];
    }
    return true;
}

static bool search_stretches(const LineBand *band, double *flow_mw)
{
    Arena *arena = arena_new();
    Search search = {0};
    list_levels(arena, band, &search);
    search.endings = ARENA_ARRAY(arena, Ending, (size_t)(band->periods + 1) * search.level_count);
    search.queue = ARENA_ARRAY(arena, int, search.level_count);
    for (int end = 1; end <= band->periods; end++)
        end_stretches(band, &search, end);
    bool found = trace_back(&search, band->periods, flow_mw);
    arena_free(arena);
    return found;
}

bool line_widest_schedule(const Market *market, const Line *line, const double *floor_mw,
                          double *flow_mw)
{
    LineBand band = line_band(market, line, floor_mw);
    return follow_ramps(&band, flow_mw) &&
           (keeps_hold(&band, flow_mw) || search_stretches(&band, flow_mw));
}
