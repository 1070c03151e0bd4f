/* The hull bound's dynamic programmes against exhaustive ones. With limits in whole MW some best
 * schedule is in whole MW too, so trying every whole level in every period finds it. */
#include <math.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "model/limits.h"
#include "support/markets.h"
#include "verify/bound.h"

enum { PERIODS = 24, LEVELS = 10, LONG_AGO = 9 };

typedef struct {
    Rng rng;
    Market *market;
    Result *result;
    Area *area; /* that of the line's buyer, which has one unit, store and sell step to draw */
    AreaResult *plan;
} Trial;

static int draw(Trial *trial, int low, int high)
{
    return low + rng_below(&trial->rng, high - low + 1);
}

/* Whole numbers that change in about one period of `steadiness`. */
static void draw_series(Trial *trial, double *series, int low, int high, int steadiness)
{
    for (int t = 0; t < PERIODS; t++)
        series[t] =
            t > 0 && draw(trial, 1, steadiness) > 1 ? series[t - 1] : draw(trial, low, high);
}

/* Nothing has any capacity yet. */
static Trial new_trial(Arena *arena, int seed)
{
    Market *market = market_with(
        arena, "'areas': [{'id': 'S', 'forecast': {'load_mw': 0}, 'bid': {}},"
               " {'id': 'B', 'forecast': {'load_mw': 0}, 'bid': {"
               "  'units': [{'id': 'g', 'max_mw': 0, 'price': 0}],"
               "  'sell': [{'id': 'dam', 'mw': 0, 'price': 0, 'max_mwh': 0}],"
               "  'storage': [{'id': 's', 'charge_mw': 0, 'discharge_mw': 0, 'energy_mwh': 0}]}}],"
               "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': 0}]");
    Result *result = result_new(arena, market);
    int buyer = market->lines[0].to;
    Trial trial = {{seed}, market, result, &market->areas[buyer], &result->areas[buyer]};
    draw_series(&trial, trial.plan->hull_energy_price, -20, 60, 1 + seed % 5);
    return trial;
}

static void assert_bound(Arena *arena, const Trial *trial, const AreaAccount *accounts, double best)
{
    Ledger ledger;
    ledger_open(&ledger, trial->market, trial->result,
                accounts != NULL ? accounts : area_accounts(arena, trial->market, trial->result),
                trial->market->lines[0].to);
    ASSERT_NEAR(bound_net_cost(&ledger, PRICING_CONVEX_HULL), best, 1e-5);
}

/* The least cost by a level and a count of periods. */
typedef struct {
    double of[LEVELS + 1][LONG_AGO + 1];
} Costs;

static Costs no_costs(void)
{
    Costs costs;
    for (int level = 0; level <= LEVELS; level++)
        for (int count = 0; count <= LONG_AGO; count++)
            costs.of[level][count] = INFINITY;
    return costs;
}

static void offer(Costs *costs, int level, int count, double cost)
{
    double *least = &costs->of[level][count < LONG_AGO ? count : LONG_AGO];
    *least = smaller(*least, cost);
}

static double least_of(const Costs *costs, int least_level, int least_count)
{
    double least = INFINITY;
    for (int level = least_level; level <= LEVELS; level++)
        for (int count = least_count; count <= LONG_AGO; count++)
            least = smaller(least, costs->of[level][count]);
    return least;
}

static void draw_unit(Trial *trial, Unit *unit, CostStep *steps, ColdStart *cold)
{
    unit->min_mw = draw(trial, 0, 4);
    unit->max_mw = draw(trial, 5, LEVELS - 1);
    steps[0] = (CostStep){draw(trial, 1, 4), draw(trial, 0, 25)};
    steps[1] = (CostStep){unit->max_mw, steps[0].price + draw(trial, 0, 20)};
    unit->steps = steps;
    unit->step_count = 2;
    unit->no_load_cost = draw(trial, -5, 60);
    unit->start_cost = draw(trial, 0, 100);
    *cold = (ColdStart){draw(trial, 1, 7), unit->start_cost + draw(trial, 0, 200)};
    unit->cold_starts = cold;
    unit->cold_start_count = draw(trial, 0, 1);
    unit->has_start_mw = draw(trial, 0, 1);
    unit->has_stop_mw = draw(trial, 0, 1);
    unit->start_mw = unit->min_mw + draw(trial, 0, 1);
    unit->stop_mw = unit->min_mw + draw(trial, 0, 1);
    unit->ramp_up_mw_per_hour = draw(trial, 0, 6);
    unit->ramp_down_mw_per_hour = draw(trial, 0, 6);
    unit->min_up_hours = draw(trial, 0, 6);
    unit->min_down_hours = draw(trial, 0, 6);
    unit->must_run = draw(trial, 0, 5) == 0;
    if (draw(trial, 0, 2) > 0) {
        bool on = draw(trial, 0, 1);
        int mw = draw(trial, (int)unit->min_mw, (int)unit->max_mw);
        unit->initial = (UnitState){true, on, on ? mw : 0, draw(trial, 1, 8)};
    }
    draw_series(trial, unit->available_mw, 0, 20, 6);
    for (int t = 0; t < PERIODS; t++)
        unit->available_mw[t] = smaller(unit->available_mw[t], unit->max_mw);
}

/* A unit's level is its output, or this. Its count is of periods in that state. */
enum { OFF = LEVELS };

typedef struct {
    Costs going_on, stopping; /* a running unit says a period ahead whether it will stop */
} UnitCosts;

static void run_period(const Trial *trial, int t, Range reach, int count, double cost,
                       UnitCosts *next)
{
    const Unit *unit = trial->area->units;
    bool chosen = t + 1 < PERIODS && !unit_availability_falls(unit, t + 1);
    for (int stops = 0; stops < 2; stops++) {
        double most = smaller(reach.high, unit->available_mw[t]);
        most = stops && chosen ? smaller(most, unit_limits(trial->market, unit).stop_mw) : most;
        for (int mw = (int)larger(unit->min_mw, reach.low); mw <= most; mw++)
            offer(stops ? &next->stopping : &next->going_on, mw, count,
                  cost + unit_hourly_cost(unit, mw) - mw * trial->plan->hull_energy_price[t] -
                      (most - mw) * trial->plan->hull_multipliers.reserve_price[t]);
    }
}

static UnitCosts after_period(const Trial *trial, int t, const UnitCosts *costs)
{
    const Unit *unit = trial->area->units;
    UnitLimits limits = unit_limits(trial->market, unit);
    UnitCosts next = {no_costs(), no_costs()};
    bool can_run = unit_can_run(unit, t);
    double down_mw = unit_availability_falls(unit, t) ? LEVELS : limits.down_mw;
    for (int count = 1; count <= LONG_AGO; count++) {
        double off = costs->going_on.of[OFF][count];
        bool may_start = can_run && count >= unit->min_down_hours;
        if (may_start)
            run_period(trial, t, (Range){0, limits.start_mw}, 1, off + unit_start_cost(unit, count),
                       &next);
        if (!may_start || !unit->must_run)
            offer(&next.going_on, OFF, count + 1, off);
        for (int mw = 0; mw < OFF; mw++) {
            run_period(trial, t, (Range){mw - down_mw, mw + limits.up_mw}, count + 1,
                       costs->going_on.of[mw][count], &next);
            if (!can_run || (count >= unit->min_up_hours && !unit->must_run))
                offer(&next.going_on, OFF, 1, costs->stopping.of[mw][count]);
        }
    }
    return next;
}

static double best_unit_day(const Trial *trial)
{
    const Unit *unit = trial->area->units;
    UnitState initial = unit->initial;
    UnitCosts costs = {no_costs(), no_costs()};
    if (!initial.given) {
        run_period(trial, 0, (Range){0, INFINITY}, LONG_AGO, 0, &costs);
        if (!unit->must_run || !unit_can_run(unit, 0))
            offer(&costs.going_on, OFF, LONG_AGO, 0);
    } else {
        offer(&costs.going_on, initial.on ? (int)initial.mw : OFF, (int)initial.hours, 0);
        if (initial.on && (unit_availability_falls(unit, 0) ||
                           initial.mw <= unit_limits(trial->market, unit).stop_mw))
            offer(&costs.stopping, (int)initial.mw, (int)initial.hours, 0);
    }
    for (int t = initial.given ? 0 : 1; t < PERIODS; t++)
        costs = after_period(trial, t, &costs);
    return least_of(&costs.going_on, 0, 0);
}

static void a_units_best_plan_is_exact(void **state)
{
    for (int seed = 0; seed < 1500; seed++) {
        Trial trial = new_trial(*state, seed);
        CostStep steps[2];
        ColdStart cold;
        draw_unit(&trial, trial.area->units, steps, &cold);
        draw_series(&trial, trial.plan->hull_multipliers.reserve_price, 0, seed % 2 * 15, 3);
        assert_bound(*state, &trial, NULL, best_unit_day(&trial));
    }
}

/* The count is of periods for which the flow has been steady. */
static Costs after_flow(const Trial *trial, int t, const Costs *costs)
{
    const Line *line = trial->market->lines;
    Costs next = no_costs();
    for (int mw = (int)line->min_mw[t]; mw <= line->max_mw[t]; mw++) {
        double cost = -mw * trial->plan->hull_energy_price[t];
        if (t == 0 && (!line->has_initial || fabs(mw - line->initial_mw) <= line->ramp_mw_per_hour))
            offer(&next, mw, 1, cost);
        for (int count = 1; count <= LONG_AGO; count++) {
            offer(&next, mw, count + 1, costs->of[mw][count] + cost);
            for (int was = 0; was <= LEVELS && count >= line->hold_hours; was++)
                if (fabs((double)mw - was) <= line->ramp_mw_per_hour)
                    offer(&next, mw, 1, costs->of[was][count] + cost);
        }
    }
    return next;
}

static void a_lines_best_schedule_is_exact(void **state)
{
    for (int seed = 0; seed < 400; seed++) {
        Trial trial = new_trial(*state, seed);
        Line *line = trial.market->lines;
        draw_series(&trial, line->min_mw, 0, 3, 3);
        draw_series(&trial, line->max_mw, 3, LEVELS, 4);
        line->hold_hours = draw(&trial, 0, 6);
        line->ramp_mw_per_hour = seed % 4 == 0 ? INFINITY : (double)draw(&trial, 0, 4);
        line->has_initial = draw(&trial, 0, 1);
        line->initial_mw = 3;
        Costs costs = no_costs();
        for (int t = 0; t < PERIODS; t++) {
            trial.plan->hull_energy_price[t] -= 20;
            costs = after_flow(&trial, t, &costs);
        }
        assert_bound(*state, &trial, NULL, least_of(&costs, 0, (int)line->hold_hours));
    }
}

/* It charges 2 MW for each MWh gained. */
static double best_store_day(const Trial *trial, const Storage *store)
{
    Costs costs = no_costs();
    offer(&costs, (int)store->initial_mwh, 0, 0);
    for (int t = 0; t < PERIODS; t++) {
        Costs next = no_costs();
        double price = trial->plan->hull_energy_price[t];
        for (int was = 0; was <= LEVELS; was++)
            for (int in = 0; 2 * in <= store->charge_mw; in++)
                for (int out = 0; out <= store->discharge_mw; out++)
                    if (was + in - out >= 0 && was + in - out <= store->energy_mwh)
                        offer(&next, was + in - out, 0,
                              costs.of[was][0] + 2 * in * price + out * (store->price - price));
        costs = next;
    }
    return least_of(&costs, (int)store->final_mwh, 0);
}

static void a_stores_best_schedule_is_exact(void **state)
{
    for (int seed = 0; seed < 200; seed++) {
        Trial trial = new_trial(*state, seed);
        Storage *store = trial.area->storage;
        store->efficiency = 0.5;
        store->charge_mw = 2 * draw(&trial, 1, 3);
        store->discharge_mw = draw(&trial, 0, 4);
        store->energy_mwh = draw(&trial, 4, LEVELS);
        store->initial_mwh = draw(&trial, 0, 4);
        store->final_mwh = draw(&trial, 0, 4);
        store->price = draw(&trial, 0, 9);
        assert_bound(*state, &trial, NULL, best_store_day(&trial, store));
    }
}

/* The level is the water used. Renewables make up what contracts reserve. */
static double best_reservoir_day(const Trial *trial, const double *reserved_mw)
{
    const Offer *dam = trial->area->sell;
    Costs costs = no_costs();
    offer(&costs, 0, 0, 0);
    for (int t = 0; t < PERIODS; t++) {
        Costs next = no_costs();
        double price = trial->plan->hull_energy_price[t];
        for (int used = 0; used <= dam->max_mwh; used++)
            for (int mw = 0; mw <= dam->mw[t] && used + mw <= dam->max_mwh; mw++)
                for (int wind = (int)larger(reserved_mw[t] - mw * dam->green, 0);
                     wind <= trial->area->renewables_mw[t]; wind++)
                    offer(&next, used + mw, 0,
                          costs.of[used][0] + mw * (dam->price[t] - price) +
                              wind * (trial->area->renewable_price - price));
        costs = next;
    }
    return least_of(&costs, 0, 0);
}

static void a_reservoir_that_backs_contracts_is_exact(void **state)
{
    for (int seed = 0; seed < 200; seed++) {
        Trial trial = new_trial(*state, seed);
        Offer *dam = trial.area->sell;
        dam->green = seed % 4 > 0;
        dam->max_mwh = draw(&trial, 2, LEVELS);
        draw_series(&trial, dam->mw, 2, 3, 4);
        draw_series(&trial, dam->price, 0, 50, 6);
        draw_series(&trial, trial.area->renewables_mw, 2, 4, 2);
        trial.area->renewable_price = draw(&trial, 0, 90);
        AreaAccount *accounts = area_accounts(*state, trial.market, trial.result);
        double *reserved_mw = accounts[trial.market->lines[0].to].reserved_mw;
        draw_series(&trial, reserved_mw, 0, 2, 2);
        trial.area->renewables_mw[5] *= !dam->green;
        assert_bound(*state, &trial, accounts, best_reservoir_day(&trial, reserved_mw));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_units_best_plan_is_exact),
        ARENA_TEST(a_lines_best_schedule_is_exact),
        ARENA_TEST(a_stores_best_schedule_is_exact),
        ARENA_TEST(a_reservoir_that_backs_contracts_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
