/* A run is the periods from a start to before an end. Its cost is a difference of running sums,
 * plus what the climb after the start and the descent before the stop lose. */
#include "commitment/unit_plan.h"

#include <math.h>

#include "base/numbers.h"

enum {
    SLOPE_MAX = 12, /* a longer climb or descent is counted only this far */
    CARRIED = -1,   /* as a run's start: it was running as the day began */
    NEVER = -1,     /* as an earlier run's end: there was none */
};
static const double TINY_MW = 1e-9;

typedef struct {
    int length;
    double loss[SLOPE_MAX][PERIODS_MAX]; /* [periods from the run's edge][period] */
} Slope;

typedef struct {
    const UnitKind *kind;
    const Outlook *outlook;
    double cost[PERIODS_MAX], sum_before[PERIODS_MAX + 1];
    Slope climb, descent;
    /* The least cost of all before a start in this period, that start and its climb included. */
    double started[PERIODS_MAX], climb_loss[PERIODS_MAX];
    int earlier_end[PERIODS_MAX];
    /* The least cost of all up to a run that ends here. */
    double ended[PERIODS_MAX + 1];
    int start[PERIODS_MAX + 1];
} Table;

static double cost_at(const Table *table, int period, double mw)
{
    if (mw == table->outlook->wanted_mw[period])
        return table->cost[period];
    return table->outlook->cost(table->outlook->context, period, mw);
}

static void price_periods(Table *table)
{
    const Outlook *outlook = table->outlook;
    table->sum_before[0] = 0;
    for (int t = 0; t < table->kind->period_count; t++) {
        bool can_run = unit_can_run(table->kind->unit, t);
        table->cost[t] = can_run ? outlook->cost(outlook->context, t, outlook->wanted_mw[t]) : 0;
        table->sum_before[t + 1] = table->sum_before[t] + table->cost[t];
    }
}

static void price_slope(const Table *table, double edge_mw, double ramp_mw, Slope *slope)
{
    const Unit *unit = table->kind->unit;
    slope->length = 0;
    for (int k = 0; k < SLOPE_MAX && edge_mw + k * ramp_mw < unit->max_mw; k++) {
        double cap_mw = edge_mw + k * ramp_mw;
        for (int t = 0; t < table->kind->period_count; t++) {
            bool binds = table->outlook->wanted_mw[t] > cap_mw && unit_can_run(unit, t);
            slope->loss[k][t] = binds ? cost_at(table, t, cap_mw) - table->cost[t] : 0;
        }
        slope->length++;
    }
}

/* The periods before `end` that the descent binds: none at the day's end or across a fall. */
static int descent_length(const Table *table, int end)
{
    int length = 0;
    while (end < table->kind->period_count && length < table->descent.length && length < end &&
           !unit_availability_falls(table->kind->unit, end - length))
        length++;
    return length;
}

static bool ends_freely(const UnitKind *kind, int end)
{
    return end == kind->period_count || !unit_can_run(kind->unit, end);
}

static double stop_extra(const Table *table, int end)
{
    return end < table->kind->period_count ? table->outlook->stop_extra[end] : 0;
}

static bool carried_run_may_end(const UnitKind *kind, const double *low_mw, int end)
{
    const Unit *unit = kind->unit;
    if (end == 0 && !unit->initial.given)
        return false;
    if (ends_freely(kind, end))
        return true;
    double last_mw = end == 0 ? unit->initial.mw : low_mw[end - 1];
    return end >= kind->limits.held_periods &&
           (last_mw <= kind->limits.stop_mw + TINY_MW || unit_availability_falls(unit, end));
}

static void price_carried_run(Table *table)
{
    const UnitKind *kind = table->kind;
    bool on[PERIODS_MAX] = {0};
    double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX], mw[PERIODS_MAX], cost[PERIODS_MAX];
    int longest = 0;
    while (!ends_freely(kind, longest))
        on[longest++] = true;
    kind_envelope(kind, on, low_mw, high_mw);
    double sum = 0;
    for (int end = 0; end <= longest; end++) {
        if (end > 0) {
            int t = end - 1;
            mw[t] = clamp(table->outlook->wanted_mw[t], low_mw[t], high_mw[t]);
            sum += cost[t] = cost_at(table, t, mw[t]);
        }
        if (!carried_run_may_end(kind, low_mw, end))
            continue;
        table->ended[end] = sum + stop_extra(table, end);
        for (int k = descent_length(table, end) - 1; k >= 0; k--) {
            int t = end - 1 - k;
            if (mw[t] > kind->limits.stop_mw + k * kind->limits.down_mw)
                table->ended[end] += table->cost[t] + table->descent.loss[k][t] - cost[t];
        }
    }
}

/* The loss of a run so short that its climb and descent meet. */
static double short_run_loss(const Table *table, int start, int end, int descent)
{
    double loss = 0;
    for (int t = start; t < end; t++)
        loss += larger(t - start < table->climb.length ? table->climb.loss[t - start][t] : 0,
                       end - 1 - t < descent ? table->descent.loss[end - 1 - t][t] : 0);
    return loss;
}

/* The cost up to the end of a run from `start`, less all that depends on the end alone. */
static double opening(const Table *table, int start)
{
    return table->started[start] + table->climb_loss[start] - table->sum_before[start];
}

static void offer_run(Table *table, int start, int end, double cost)
{
    if (cost < table->ended[end]) {
        table->ended[end] = cost;
        table->start[end] = start;
    }
}

/* Tries the best of the long runs, and each of the starts from `first_short` on. */
static void end_runs(Table *table, int end, int best_long, int first_short)
{
    int descent = descent_length(table, end);
    double closing = table->sum_before[end] + stop_extra(table, end);
    double descent_loss = 0;
    for (int k = 0; k < descent; k++)
        descent_loss += table->descent.loss[k][end - 1 - k];
    if (best_long != NEVER)
        offer_run(table, best_long, end, opening(table, best_long) + closing + descent_loss);
    int shortest = ends_freely(table->kind, end) ? 1 : table->kind->limits.up_periods;
    for (int start = first_short; start + shortest <= end; start++) {
        double loss = end - start >= table->climb.length + descent
                          ? table->climb_loss[start] + descent_loss
                          : short_run_loss(table, start, end, descent);
        offer_run(table, start, end,
                  table->started[start] - table->sum_before[start] + closing + loss);
    }
}

static void start_run(Table *table, int start, double cost_before, int earlier_end)
{
    table->started[start] =
        cost_before + table->kind->start_cost_an_hour + table->outlook->start_extra[start];
    table->earlier_end[start] = earlier_end;
    table->climb_loss[start] = 0;
    for (int k = 0; k < table->climb.length && start + k < table->kind->period_count; k++)
        table->climb_loss[start] += table->climb.loss[k][start + k];
}

static void price_later_runs(Table *table)
{
    const UnitKind *kind = table->kind;
    const UnitState *initial = &kind->unit->initial;
    int first_start = !initial->given ? 1 : initial->on ? PERIODS_MAX : kind->limits.held_periods;
    int slopes = table->climb.length + table->descent.length;
    int long_length = slopes > kind->limits.up_periods ? slopes : kind->limits.up_periods;
    double rested = INFINITY;
    int rested_since = NEVER, best_long = NEVER, first_short = 0;
    for (int t = 0; t < kind->period_count; t++) {
        int stop = t - kind->limits.down_periods;
        if (t == first_start)
            rested = 0;
        if (stop >= 0 && table->ended[stop] < rested) {
            rested = table->ended[stop];
            rested_since = stop;
        }
        if (!unit_can_run(kind->unit, t)) {
            best_long = NEVER;
            first_short = t + 1;
            continue;
        }
        start_run(table, t, rested, rested_since);
        for (; t + 1 - first_short >= long_length; first_short++)
            if (best_long == NEVER || opening(table, first_short) < opening(table, best_long))
                best_long = first_short;
        end_runs(table, t + 1, best_long, first_short);
    }
}

static double trace_back(const Table *table, bool *on)
{
    double least = table->kind->unit->initial.on ? INFINITY : 0;
    int end = NEVER;
    for (int e = table->kind->period_count; e >= 0; e--) {
        if (table->ended[e] < least) {
            least = table->ended[e];
            end = e;
        }
    }
    for (int t = 0; t < table->kind->period_count; t++)
        on[t] = false;
    while (end != NEVER) {
        int start = table->start[end];
        for (int t = start == CARRIED ? 0 : start; t < end; t++)
            on[t] = true;
        end = start == CARRIED ? NEVER : table->earlier_end[start];
    }
    return least;
}

double unit_best_plan(const UnitKind *kind, const Outlook *outlook, bool *on)
{
    Table table;
    table.kind = kind;
    table.outlook = outlook;
    for (int end = 0; end <= PERIODS_MAX; end++) {
        table.ended[end] = INFINITY;
        table.start[end] = CARRIED;
    }
    price_periods(&table);
    price_slope(&table, kind->limits.start_mw, kind->limits.up_mw, &table.climb);
    price_slope(&table, kind->limits.stop_mw, kind->limits.down_mw, &table.descent);
    if (kind->unit->initial.on || !kind->unit->initial.given)
        price_carried_run(&table);
    price_later_runs(&table);
    return trace_back(&table, on);
}

double unit_plan_cost(const UnitKind *kind, const Outlook *outlook, const bool *on)
{
    double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX];
    kind_envelope(kind, on, low_mw, high_mw);
    double cost = kind_start_costs(kind, on);
    for (int t = 0; t < kind->period_count; t++) {
        if (on[t])
            cost += outlook->cost(outlook->context, t,
                                  clamp(outlook->wanted_mw[t], low_mw[t], high_mw[t]));
        cost += kind_starts(kind, on, t) ? outlook->start_extra[t] : 0;
        cost += kind_stops(kind, on, t) ? outlook->stop_extra[t] : 0;
    }
    return cost;
}
