/* A dynamic programme over the ends of stretches and a list of levels. One whole schedule's levels
 * are in the list, so it fails only where the line has no schedule at all. */
#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "line_model.h"

/* Even levels across the line's range: more fit closer, and take longer in proportion. */
enum { GRID_LEVELS = 200, LEVELS_MAX = GRID_LEVELS + 1 + 4 * PERIODS_MAX };

/* The best schedule so far whose last stretch, at some level, has lasted its hold. */
typedef struct {
    double cost;
    short start;       /* of that stretch */
    short best_nearby; /* the cheapest level within a ramp of this one */
} Ending;

typedef struct {
    const LineModel *model;
    const LineWish *wish;
    int level_count;
    double levels_mw[LEVELS_MAX]; /* rising */
    Ending *endings;              /* a row of levels for each number of periods */
    double *sums;                 /* likewise: what those periods cost at each level */
} Search;

static int compare_levels(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static void list_levels(Search *search, const double *feasible_mw)
{
    const LineBand *band = &search->model->band;
    double *levels = search->levels_mw;
    int count = 0;
    Range span = {INFINITY, 0};
    for (int t = 0; t < band->periods; t++) {
        levels[count++] = feasible_mw[t];
        levels[count++] = band->low_mw[t];
        levels[count++] = band->high_mw[t];
        levels[count++] = clamp(search->wish->wanted_mw[t], band->low_mw[t], band->high_mw[t]);
        span = (Range){smaller(span.low, band->low_mw[t]), larger(span.high, band->high_mw[t])};
    }
    /* A spacing that divides the ramp lets a schedule climb at full speed. */
    double spacing_mw = larger((span.high - span.low) / GRID_LEVELS, search->wish->spacing_mw);
    if (spacing_mw > 0 && band->ramp_mw > spacing_mw)
        spacing_mw = band->ramp_mw / floor(band->ramp_mw / spacing_mw);
    for (int k = 0; k <= GRID_LEVELS && span.low + k * spacing_mw < span.high; k++)
        levels[count++] = span.low + k * spacing_mw;
    qsort(levels, count, sizeof *levels, compare_levels);
    search->level_count = 1;
    for (int i = 1; i < count; i++) {
        if (levels[i] > levels[search->level_count - 1])
            levels[search->level_count++] = levels[i];
    }
}

static Ending *row_at(const Search *search, int end)
{
    return search->endings + (size_t)end * search->level_count;
}

/* A sliding minimum. */
static void mark_best_nearby(const Search *search, Ending *row)
{
    const double *levels = search->levels_mw;
    double reach_mw = search->model->band.ramp_mw + 4 * LINE_SLACK_MW;
    short queue[LEVELS_MAX] = {0};
    int head = 0, tail = 0;
    short next = 0;
    for (int i = 0; i < search->level_count; i++) {
        while (next < search->level_count && levels[next] - levels[i] <= reach_mw) {
            while (tail > head && row[queue[tail - 1]].cost > row[next].cost)
                tail--;
            queue[tail++] = next++;
        }
        while (levels[i] - levels[queue[head]] > reach_mw)
            head++;
        row[i].best_nearby = queue[head];
    }
}

static void period_costs(const LineWish *wish, int period, const double *levels_mw, int count,
                         double *costs)
{
    if (wish->costs != NULL) {
        wish->costs(wish->context, period, levels_mw, count, costs);
        return;
    }
    for (int i = 0; i < count; i++) {
        double miss_mw = levels_mw[i] - wish->wanted_mw[period];
        costs[i] = miss_mw * miss_mw;
    }
}

static double *sums_at(const Search *search, int end)
{
    return search->sums + (size_t)end * search->level_count;
}

static void sum_costs(const Search *search, int end)
{
    double *sums = sums_at(search, end);
    period_costs(search->wish, end - 1, search->levels_mw, search->level_count, sums);
    for (int i = 0; i < search->level_count; i++)
        sums[i] += sums_at(search, end - 1)[i];
}

/* Of the periods from `start` to `end` at one level, which must lie in the range. */
static double run_cost(const Search *search, int start, int end, Range mw, int level)
{
    double level_mw = search->levels_mw[level];
    if (level_mw < mw.low - 4 * LINE_SLACK_MW || level_mw > mw.high + 4 * LINE_SLACK_MW)
        return INFINITY;
    return sums_at(search, end)[level] - sums_at(search, start)[level];
}

static void end_stretches(const Search *search, int end)
{
    const LineBand *band = &search->model->band;
    const signed char *forced = search->wish->forced;
    Ending *row = row_at(search, end);
    int start = end - band->hold;
    bool may_run_on = start > 0 && stretch_may_run_on(forced, end - 1);
    Range last_mw = {band->low_mw[end - 1], band->high_mw[end - 1]};
    sum_costs(search, end);
    for (int i = 0; i < search->level_count; i++) {
        row[i] = row_at(search, end - 1)[i];
        row[i].cost += may_run_on ? run_cost(search, end - 1, end, last_mw, i) : INFINITY;
    }
    if (stretch_may_begin(search->model, forced, start)) {
        const Ending *before = row_at(search, start);
        for (int i = 0; i < search->level_count; i++) {
            double cost = before[before[i].best_nearby].cost +
                          run_cost(search, start, end, search->model->held_mw[start], i);
            if (cost < row[i].cost)
                row[i] = (Ending){.cost = cost, .start = (short)start};
        }
    }
    mark_best_nearby(search, row);
}

static void trace_back(const Search *search, LineSchedule *schedule)
{
    int end = search->model->band.periods;
    int level = 0;
    for (int i = 1; i < search->level_count; i++)
        level = row_at(search, end)[i].cost < row_at(search, end)[level].cost ? i : level;
    *schedule = (LineSchedule){0};
    while (end > 0) {
        end = row_at(search, end)[level].start;
        schedule->changes[end] = true;
        schedule->flow_mw[end] = search->levels_mw[level];
        level = row_at(search, end)[level].best_nearby;
    }
    level_stretches(search->model, schedule);
}

/* Levelling moves the flows a little from those that the search costed. */
static double wished_cost(const LineWish *wish, int periods, const double *flow_mw)
{
    double sum = 0;
    for (int t = 0; t < periods; t++) {
        double cost = 0;
        period_costs(wish, t, &flow_mw[t], 1, &cost);
        sum += cost;
    }
    return sum;
}

double line_nearest_schedule(const LineModel *model, const LineWish *wish, LineSchedule *schedule)
{
    static const double NO_COST[PERIODS_MAX] = {0};
    int periods = model->band.periods;
    LineSchedule own;
    schedule = schedule != NULL ? schedule : &own;
    if (line_best_response(model, NO_COST, wish->forced, schedule) == INFINITY)
        return INFINITY;
    Search search = {.model = model, .wish = wish};
    list_levels(&search, schedule->flow_mw);
    Arena *arena = arena_new();
    search.endings = ARENA_ARRAY(arena, Ending, (size_t)(periods + 1) * search.level_count);
    search.sums = ARENA_ARRAY(arena, double, (size_t)(periods + 1) * search.level_count);
    for (int end = 1; end <= periods; end++)
        end_stretches(&search, end);
    trace_back(&search, schedule);
    arena_free(arena);
    return wished_cost(wish, periods, schedule->flow_mw);
}
