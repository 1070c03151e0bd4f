/* With its change periods fixed, a held flow is a linear programme, so some best schedule has each
 * level a whole number of ramps from a limit or from the initial flow. A dynamic programme over
 * just those levels is therefore exact. */
#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "model/limits.h"
#include "taker.h"

static const double NOISE_MW = 1e-7;

typedef struct {
    int count;
    double *mw; /* rising */
} Levels;

static int compare_mw(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void sort_distinct(Levels *levels)
{
    qsort(levels->mw, levels->count, sizeof *levels->mw, compare_mw);
    int kept = 0;
    for (int k = 0; k < levels->count; k++) {
        if (kept == 0 || levels->mw[k] > levels->mw[kept - 1])
            levels->mw[kept++] = levels->mw[k];
    }
    levels->count = kept;
}

/* The range that suits every period of the shortest stretch from `first`. */
static Range stretch_range(const Range *mw, int first, int hold_periods)
{
    Range range = mw[first];
    for (int t = first + 1; t < first + hold_periods; t++)
        range = (Range){larger(range.low, mw[t].low), smaller(range.high, mw[t].high)};
    return range;
}

static Levels find_levels(Arena *arena, const Market *market, const Line *line, const Range *mw)
{
    LineLimits limits = line_limits(market, line);
    Levels anchors = {0, ARENA_ARRAY(arena, double, 2 * market->period_count + 1)};
    for (int t = 0; t + limits.hold_periods <= market->period_count; t++) {
        Range range = stretch_range(mw, t, limits.hold_periods);
        anchors.mw[anchors.count++] = range.low;
        anchors.mw[anchors.count++] = range.high;
    }
    if (line->has_initial)
        anchors.mw[anchors.count++] = line->initial_mw;
    sort_distinct(&anchors);
    int most_ramps = market->period_count / limits.hold_periods;
    Levels levels = {0, ARENA_ARRAY(arena, double, (size_t)anchors.count *(2 * most_ramps + 1))};
    for (int a = 0; a < anchors.count; a++) {
        for (int ramps = -most_ramps; ramps <= most_ramps; ramps++) {
            double level_mw = anchors.mw[a] + ramps * limits.ramp_mw;
            if (level_mw >= anchors.mw[0] && level_mw <= anchors.mw[anchors.count - 1])
                levels.mw[levels.count++] = level_mw;
        }
    }
    sort_distinct(&levels);
    return levels;
}

/* For each level, the least of `cost` over the levels within a ramp of it. */
static void least_within_ramp(Levels levels, double ramp_mw, const double *cost, int *queue,
                              double *least)
{
    int head = 0;
    int tail = 0;
    for (int k = 0, next = 0; k < levels.count; k++) {
        for (; next < levels.count && levels.mw[next] <= levels.mw[k] + ramp_mw; next++) {
            while (tail > head && cost[queue[tail - 1]] >= cost[next])
                tail--;
            queue[tail++] = next;
        }
        while (levels.mw[queue[head]] < levels.mw[k] - ramp_mw)
            head++;
        least[k] = cost[queue[head]];
    }
}

/* Each level's cost with it held for longer; INFINITY outside the range. */
static void hold_for(Levels levels, Range range, double price, double *cost)
{
    for (int k = 0; k < levels.count; k++) {
        bool fits = levels.mw[k] >= range.low - NOISE_MW && levels.mw[k] <= range.high + NOISE_MW;
        cost[k] = fits ? cost[k] + price * levels.mw[k] : INFINITY;
    }
}

double best_held_flow(const Market *market, const Line *line, const Range *mw, const double *price,
                      const double *change_cost)
{
    Arena *arena = arena_new();
    int hold = line_limits(market, line).hold_periods;
    double ramp_mw = line_limits(market, line).ramp_mw + NOISE_MW;
    Levels levels = find_levels(arena, market, line, mw);
    int *queue = ARENA_ARRAY(arena, int, levels.count);
    /* The least cost so far with each level held long enough to change; and, for each of the last
     * `hold` periods, the least cost before it with a change to each level there. */
    double *held = arena_filled(arena, levels.count, INFINITY);
    double *changes = ARENA_ARRAY(arena, double, (size_t)hold *levels.count);
    for (int k = 0; k < levels.count && line->has_initial; k++)
        changes[k] = fabs(levels.mw[k] - line->initial_mw) <= ramp_mw ? 0 : INFINITY;
    for (int t = 0; t < market->period_count; t++) {
        if (t > 0)
            least_within_ramp(levels, ramp_mw, held, queue,
                              changes + (size_t)(t % hold) * levels.count);
        hold_for(levels, mw[t], price[t], held);
        int first = t + 1 - hold;
        if (first < 0)
            continue;
        double *changed = changes + (size_t)(first % hold) * levels.count;
        hold_for(levels, stretch_range(mw, first, hold), sum_of(price + first, hold), changed);
        double levied = change_cost != NULL ? change_cost[first] : 0;
        for (int k = 0; k < levels.count; k++)
            held[k] = smaller(held[k], changed[k] + levied);
    }
    double cost = INFINITY;
    for (int k = 0; k < levels.count; k++)
        cost = smaller(cost, held[k]);
    arena_free(arena);
    return cost;
}
