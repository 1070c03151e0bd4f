#include "commitment/line_plan.h"

#include <math.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/numbers.h"

enum { GRID_LEVELS = 160 };
/* Sums of ramps carry rounding. */
static const double SLACK_MW = 1e-6;

typedef struct {
    int count;
    double *mw;
} Levels;

/* The day up to one boundary between periods, for each level. */
typedef struct {
    double *held;    /* least cost with the level held long enough to change */
    double *entered; /* least cost with a change to the level here, less `sum` */
    int *source;     /* the level that this change came from */
    bool *fresh;     /* the held stretch is exactly one hold long */
} Boundary;

static int compare_mw(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void sort_levels(Levels *levels)
{
    qsort(levels->mw, levels->count, sizeof *levels->mw, compare_mw);
    int kept = 0;
    for (int k = 0; k < levels->count; k++)
        if (kept == 0 || levels->mw[k] > levels->mw[kept - 1] + SLACK_MW / 1000)
            levels->mw[kept++] = levels->mw[k];
    levels->count = kept;
}

/* The line's distinct limits, with room for `extra` more levels. */
static Levels limit_levels(Arena *arena, const LineOutlook *outlook, int extra)
{
    Levels levels = {0, ARENA_ARRAY(arena, double, 2 * outlook->period_count + extra)};
    for (int t = 0; t < outlook->period_count; t++) {
        levels.mw[levels.count++] = outlook->low_mw[t];
        levels.mw[levels.count++] = outlook->high_mw[t];
    }
    sort_levels(&levels);
    return levels;
}

/* For each level, the cheapest held level within one ramp: a sliding-window minimum. */
static void enter_levels(const Levels *levels, double ramp_mw, int *queue, Boundary *boundary)
{
    int head = 0, tail = 0, next = 0;
    for (int k = 0; k < levels->count; k++) {
        for (; next < levels->count && levels->mw[next] <= levels->mw[k] + ramp_mw + SLACK_MW;
             next++) {
            while (tail > head && boundary->held[queue[tail - 1]] >= boundary->held[next])
                tail--;
            queue[tail++] = next;
        }
        while (levels->mw[queue[head]] < levels->mw[k] - ramp_mw - SLACK_MW)
            head++;
        boundary->source[k] = queue[head];
        boundary->entered[k] = boundary->held[queue[head]];
    }
}

static double trace_back(const LineOutlook *outlook, const Levels *levels, const Boundary *day,
                         double *flow_mw)
{
    int t = outlook->period_count;
    int level = 0;
    for (int k = 0; k < levels->count; k++)
        level = day[t].held[k] < day[t].held[level] ? k : level;
    double cost = day[t].held[level];
    while (isfinite(cost) && t > 0) {
        bool fresh = day[t].fresh[level];
        for (int left = fresh ? outlook->limits.hold_periods : 1; left > 0; left--)
            flow_mw[--t] = levels->mw[level];
        level = fresh ? day[t].source[level] : level;
    }
    return cost;
}

static Boundary new_boundary(Arena *arena, int count)
{
    return (Boundary){arena_filled(arena, count, INFINITY), ARENA_ARRAY(arena, double, count),
                      ARENA_ARRAY(arena, int, count), ARENA_ARRAY(arena, bool, count)};
}

static double best_over(Arena *arena, const LineOutlook *outlook, const Levels *levels,
                        double *flow_mw)
{
    int hold = outlook->limits.hold_periods;
    Boundary *day = ARENA_ARRAY(arena, Boundary, outlook->period_count + 1);
    day[0] = new_boundary(arena, levels->count);
    double *sum = ARENA_ARRAY(arena, double, levels->count); /* the level's cost so far */
    int *open_for = ARENA_ARRAY(arena, int, levels->count);  /* periods in a row that allow it */
    int *queue = ARENA_ARRAY(arena, int, levels->count);
    for (int t = 0; t < outlook->period_count; t++) {
        Boundary *after = &day[t + 1];
        *after = new_boundary(arena, levels->count);
        for (int k = 0; k < levels->count; k++) {
            double mw = levels->mw[k];
            bool open = mw >= outlook->low_mw[t] - SLACK_MW && mw <= outlook->high_mw[t] + SLACK_MW;
            open_for[k] = open ? open_for[k] + 1 : 0;
            if (!open)
                continue;
            double cost = outlook->cost(outlook->context, t, mw);
            day[t].entered[k] -= sum[k];
            sum[k] += cost;
            double fresh = open_for[k] >= hold ? day[t + 1 - hold].entered[k] + sum[k] : INFINITY;
            after->fresh[k] = fresh < day[t].held[k] + cost;
            after->held[k] = smaller(fresh, day[t].held[k] + cost);
        }
        enter_levels(levels, outlook->limits.ramp_mw, queue, after);
    }
    return trace_back(outlook, levels, day, flow_mw);
}

/* At a linear optimum each flow is some limit, give or take whole ramps. */
double line_least_linear_cost(const LineOutlook *outlook)
{
    Arena *arena = arena_new();
    Levels limits = limit_levels(arena, outlook, 0);
    Range span = {limits.mw[0], limits.mw[limits.count - 1]};
    double ramp_mw = outlook->limits.ramp_mw;
    int changes = outlook->period_count / outlook->limits.hold_periods;
    int ramps = ramp_mw > 0 ? (int)smaller(changes, (span.high - span.low) / ramp_mw) : 0;
    Levels levels = {0, ARENA_ARRAY(arena, double, (size_t)limits.count *(2 * ramps + 1))};
    for (int k = 0; k < limits.count; k++)
        for (int r = -ramps; r <= ramps; r++)
            levels.mw[levels.count++] = clamp(limits.mw[k] + r * ramp_mw, span.low, span.high);
    sort_levels(&levels);
    double flow_mw[PERIODS_MAX];
    double cost = best_over(arena, outlook, &levels, flow_mw);
    arena_free(arena);
    return cost;
}

double line_best_schedule(const LineOutlook *outlook, const double *hints_mw, int hint_count,
                          double *flow_mw)
{
    Arena *arena = arena_new();
    Levels levels = limit_levels(arena, outlook, hint_count + 2 * GRID_LEVELS);
    Range span = {levels.mw[0], levels.mw[levels.count - 1]};
    /* A whole number of grid steps makes one ramp, so that the grid can climb at full speed. */
    double step_mw = (span.high - span.low) / GRID_LEVELS;
    if (step_mw > 0 && outlook->limits.ramp_mw > step_mw)
        step_mw = outlook->limits.ramp_mw / ceil(outlook->limits.ramp_mw / step_mw);
    for (int k = 1; k < 2 * GRID_LEVELS && span.low + k * step_mw < span.high; k++)
        levels.mw[levels.count++] = span.low + k * step_mw;
    for (int k = 0; k < hint_count; k++)
        levels.mw[levels.count++] = hints_mw[k];
    sort_levels(&levels);
    double cost = best_over(arena, outlook, &levels, flow_mw);
    arena_free(arena);
    return cost;
}
