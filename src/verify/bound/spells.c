/* A unit's day is spells of running with rests between. A spell's least cost is a chain's. The best
 * plan is a shortest path over starts and stops, which drops a spell once it could not beat the
 * best whole day so far even if there were no ramps ahead. */
#include <math.h>

#include "base/numbers.h"
#include "model/limits.h"
#include "model/unit_run.h"
#include "taker.h"

/* Yesterday's rounded output may leave a stop just out of the ramp's reach. */
static const double ROUNDING_MW = 0.001;

typedef struct {
    const Market *market;
    const Unit *unit;
    const UnitEarnings *earnings;
    UnitLimits limits;
    Chain *chain;
} Runner;

/* Spells that run into the day begin at this period, in place of 0. */
enum { BEFORE_THE_DAY = -1 };

static StepCost output_cost(const Runner *runner, int t)
{
    return (StepCost){runner->unit->steps, runner->unit->step_count, runner->earnings->output[t]};
}

static void begin_spell(const Runner *runner, int start)
{
    chain_start(runner->chain, start == BEFORE_THE_DAY ? runner->unit->initial.mw : 0);
}

static Link running_link(const Runner *runner, int start, int t)
{
    const Unit *unit = runner->unit;
    bool is_free = t == 0 && !unit->initial.given;
    return (Link){
        .mw = {unit->min_mw, larger(unit->available_mw[t], unit->min_mw)},
        .up_mw = is_free      ? unit->max_mw
                 : t == start ? runner->limits.start_mw
                              : runner->limits.up_mw,
        .down_mw = unit_availability_falls(unit, t) ? unit->max_mw : runner->limits.down_mw,
        .cost = output_cost(runner, t),
        .reserve_price = runner->earnings->reserve[t],
    };
}

/* The most output in the period before `stop`, the first one off. */
static double most_before(const Runner *runner, int stop)
{
    bool is_chosen =
        stop < runner->market->period_count && !unit_availability_falls(runner->unit, stop);
    return is_chosen ? runner->limits.stop_mw : INFINITY;
}

static bool runs_into_the_day(const Unit *unit)
{
    return !unit->initial.given || unit->initial.on;
}

double best_dispatch(const Market *market, const Unit *unit, const UnitEarnings *earnings,
                     const bool *on, Chain *chain)
{
    Runner runner = {market, unit, earnings, unit_limits(market, unit), chain};
    double cost = unit_run_start_cost(market, unit, on) / market->period_hours;
    for (int t = 0, start = 0; t < market->period_count; t++) {
        if (!on[t])
            continue;
        if (t == 0 || !on[t - 1]) {
            start = t == 0 && runs_into_the_day(unit) ? BEFORE_THE_DAY : t;
            begin_spell(&runner, start);
        }
        Link link = running_link(&runner, start, t);
        bool is_last = t + 1 == market->period_count || !on[t + 1];
        if (is_last)
            link.mw.high = smaller(link.mw.high, most_before(&runner, t + 1));
        chain_extend(chain, &link);
        cost += unit->no_load_cost + (is_last ? curve_minimum(&chain->curve) : 0);
    }
    return cost;
}

/* Floors under the cost of the rest of the day: without ramps, and with every start warm. */
typedef struct {
    double run_to_end[PERIODS_MAX + 1]; /* running in every period from this one that allows it */
    int next_outage[PERIODS_MAX + 1];   /* or the day's end */
    double running[PERIODS_MAX + 1];    /* on, and free to stop */
    double resting[PERIODS_MAX + 1];    /* off, and free to start */
} Outlook;

typedef struct {
    Runner runner;
    Outlook outlook;
    /* The least cost before each period, with a start there (paid for) or a stop. */
    double to_start[PERIODS_MAX], to_stop[PERIODS_MAX];
    double best; /* of a whole day */
} Search;

static int earlier(int a, int b)
{
    return a < b ? a : b;
}

static double floor_after_stop(const Search *search, int stop)
{
    const Runner *runner = &search->runner;
    return search->outlook
        .resting[earlier(stop + runner->limits.down_periods, runner->market->period_count)];
}

/* From period `t` on, for a spell that must last until `free_from`. */
static double floor_in_spell(const Outlook *outlook, int t, int free_from)
{
    int end = free_from > t ? earlier(free_from, outlook->next_outage[t]) : t;
    return outlook->run_to_end[t] - outlook->run_to_end[end] + outlook->running[end];
}

static double floor_of_period(const Runner *runner, int t)
{
    const Unit *unit = runner->unit;
    StepCost cost = output_cost(runner, t);
    cost.earning -= runner->earnings->reserve[t];
    double mw = 0;
    for (int s = 0; s < unit->step_count && unit->steps[s].price < cost.earning; s++)
        mw = unit->steps[s].to_mw;
    return unit->no_load_cost - runner->earnings->reserve[t] * unit->available_mw[t] +
           step_cost_at(&cost, clamp(mw, unit->min_mw, unit->available_mw[t]));
}

static void look_ahead(Search *search)
{
    const Runner *runner = &search->runner;
    Outlook *outlook = &search->outlook;
    int end = runner->market->period_count;
    double start_cost = runner->unit->start_cost / runner->market->period_hours;
    outlook->next_outage[end] = end;
    for (int t = end - 1; t >= 0; t--) {
        bool can_run = unit_can_run(runner->unit, t);
        double cost = can_run ? floor_of_period(runner, t) : INFINITY;
        outlook->run_to_end[t] = outlook->run_to_end[t + 1] + (can_run ? cost : 0);
        outlook->next_outage[t] = can_run ? outlook->next_outage[t + 1] : t;
        outlook->running[t] = smaller(floor_after_stop(search, t), cost + outlook->running[t + 1]);
        double started = start_cost + floor_in_spell(outlook, t, t + runner->limits.up_periods);
        outlook->resting[t] = smaller(outlook->resting[t + 1], can_run ? started : INFINITY);
    }
}

/* A rest that has cost `cost` so far, began at `since_hour`, and may end from `free_from` on. */
static void rest(Search *search, double cost, double since_hour, int free_from)
{
    const Market *market = search->runner.market;
    const Unit *unit = search->runner.unit;
    for (int t = free_from; t < market->period_count; t++) {
        if (!unit_can_run(unit, t))
            continue;
        double start_cost = unit_start_cost(unit, t * market->period_hours - since_hour);
        search->to_start[t] =
            smaller(search->to_start[t], cost + start_cost / market->period_hours);
        if (unit->must_run)
            return;
    }
    search->best = smaller(search->best, cost);
}

static bool may_stop(const Unit *unit, int stop, int free_from)
{
    return !unit_can_run(unit, stop) || (stop >= free_from && !unit->must_run);
}

static void note_stop(Search *search, int stop, double cost)
{
    search->to_stop[stop] = smaller(search->to_stop[stop], cost);
    if (!search->runner.unit->must_run)
        search->best = smaller(search->best, cost);
}

/* The spell's least cost if `link` is its last period; INFINITY if it cannot come down in time. */
static double cost_of_ending(const Runner *runner, Link link, int stop)
{
    link.mw.high = smaller(link.mw.high, most_before(runner, stop));
    if (runner->chain->curve.start - link.down_mw > link.mw.high + ROUNDING_MW)
        return INFINITY;
    return chain_minimum_with(runner->chain, &link);
}

/* Follows a spell for as long as it may pay, and notes the cost of each stop on the way. */
static void run_spell(Search *search, double cost, int start, int free_from)
{
    const Runner *runner = &search->runner;
    const Unit *unit = runner->unit;
    int end = runner->market->period_count;
    begin_spell(runner, start);
    for (int t = start == BEFORE_THE_DAY ? 0 : start; t < end; t++) {
        double so_far = cost + curve_minimum(&runner->chain->curve);
        if (!unit_can_run(unit, t) ||
            so_far + floor_in_spell(&search->outlook, t, free_from) >= search->best)
            return;
        Link link = running_link(runner, start, t);
        cost += unit->no_load_cost;
        so_far += search->outlook.run_to_end[t] - search->outlook.run_to_end[t + 1];
        if (t + 1 < end && may_stop(unit, t + 1, free_from) && so_far < search->to_stop[t + 1] &&
            so_far + floor_after_stop(search, t + 1) < search->best)
            note_stop(search, t + 1, cost + cost_of_ending(runner, link, t + 1));
        chain_extend(runner->chain, &link);
    }
    search->best = smaller(search->best, cost + curve_minimum(&runner->chain->curve));
}

static void leave_initial_state(Search *search)
{
    const Runner *runner = &search->runner;
    const Unit *unit = runner->unit;
    int held = runner->limits.held_periods;
    if (!runs_into_the_day(unit)) {
        rest(search, 0, -unit->initial.hours, held);
        return;
    }
    bool may_be_off =
        may_stop(unit, 0, held) && unit->initial.mw <= most_before(runner, 0) + ROUNDING_MW;
    if (may_be_off && unit->initial.given)
        note_stop(search, 0, 0);
    else if (may_be_off)
        rest(search, 0, -INFINITY, 1);
    run_spell(search, 0, BEFORE_THE_DAY, held);
}

double best_plan(const Market *market, const Unit *unit, const UnitEarnings *earnings, Chain *chain)
{
    UnitLimits limits = unit_limits(market, unit);
    Search search = {.runner = {market, unit, earnings, limits, chain}, .best = INFINITY};
    for (int t = 0; t < market->period_count; t++)
        search.to_start[t] = search.to_stop[t] = INFINITY;
    look_ahead(&search);
    leave_initial_state(&search);
    for (int t = 0; t < market->period_count; t++) {
        if (search.to_stop[t] + floor_after_stop(&search, t) < search.best)
            rest(&search, search.to_stop[t], t * market->period_hours, t + limits.down_periods);
        run_spell(&search, search.to_start[t], t, t + limits.up_periods);
    }
    return search.best;
}
