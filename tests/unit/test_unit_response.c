/* A unit's best response against a plain dynamic programme over whole MW, hours on and hours off.
 * With whole-MW limits some best schedule has whole outputs, so that programme is exact. */
#include "support/markets.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "commitment/unit_response.h"
#include "model/limits.h"
#include "model/unit_room.h"

enum { MW_MAX = 24, AGE_MAX = 14 };

typedef struct {
    Market market;
    Unit unit;
    UnitLimits limits;
    CostStep steps[MW_MAX];
    ColdStart cold_starts[3];
    double available_mw[PERIODS_MAX];
    double energy_price[PERIODS_MAX], reserve_price[PERIODS_MAX], on_cost[PERIODS_MAX];
    signed char forced[PERIODS_MAX];
    UnitOffered offered;
} Trial;

static bool one_in(Rng *rng, int count)
{
    return rng_below(rng, count) == 0;
}

static void draw_costs(Rng *rng, Trial *trial)
{
    Unit *unit = &trial->unit;
    unit->steps = trial->steps;
    double price = 20 + rng_below(rng, 10);
    int sparseness = 1 + rng_below(rng, 8);
    for (int mw = 1; mw <= unit->max_mw; mw++) {
        if (mw == unit->max_mw || one_in(rng, sparseness)) {
            trial->steps[unit->step_count++] = (CostStep){mw, price};
            price += rng_below(rng, 5);
        }
    }
    unit->no_load_cost = one_in(rng, 3) ? 0 : rng_below(rng, 40);
    unit->start_cost = one_in(rng, 3) ? 0 : rng_below(rng, 100);
    unit->cold_starts = trial->cold_starts;
    unit->cold_start_count = one_in(rng, 2) ? 0 : 1 + rng_below(rng, 3);
    ColdStart cold = {0, unit->start_cost};
    for (int k = 0; k < unit->cold_start_count; k++) {
        cold.after_hours += (1 + rng_below(rng, 8)) * trial->market.period_hours / 2;
        cold.cost += 1 + rng_below(rng, 60);
        trial->cold_starts[k] = cold;
    }
}

static double draw_ramp(Rng *rng, double hours)
{
    return one_in(rng, 4) ? INFINITY : rng_below(rng, one_in(rng, 2) ? 4 : 9) / hours;
}

static void draw_unit(Rng *rng, Trial *trial)
{
    Unit *unit = &trial->unit;
    double hours = trial->market.period_hours;
    int most = 1 + rng_below(rng, MW_MAX);
    int least = one_in(rng, 4) ? 0 : rng_below(rng, one_in(rng, 4) ? most + 1 : most / 2 + 1);
    unit->min_mw = least;
    unit->max_mw = most;
    unit->ramp_up_mw_per_hour = draw_ramp(rng, hours);
    unit->ramp_down_mw_per_hour = draw_ramp(rng, hours);
    unit->has_start_mw = one_in(rng, 2);
    unit->has_stop_mw = one_in(rng, 2);
    unit->start_mw = least + rng_below(rng, most - least + 3);
    unit->stop_mw = least + rng_below(rng, most - least + 3);
    unit->min_up_hours = one_in(rng, 3) ? 0 : rng_below(rng, 2 * AGE_MAX) * hours / 2;
    unit->min_down_hours = one_in(rng, 3) ? 0 : rng_below(rng, AGE_MAX) * hours / 2;
    unit->must_run = one_in(rng, 12);
    unit->initial = (UnitState){.given = !one_in(rng, 3), .hours = INFINITY};
    if (unit->initial.given) {
        unit->initial.on = one_in(rng, 2);
        unit->initial.mw = unit->initial.on ? least + rng_below(rng, most - least + 1) : 0;
        unit->initial.hours = one_in(rng, 4) ? INFINITY : rng_below(rng, 12) * hours / 2;
    }
    unit->available_mw = trial->available_mw;
    bool varies = one_in(rng, 2);
    double mw = most;
    for (int t = 0; t < trial->market.period_count; t++) {
        if (varies && one_in(rng, 4))
            mw = one_in(rng, 2) ? most : rng_below(rng, most + 1);
        trial->available_mw[t] = mw;
    }
    draw_costs(rng, trial);
    trial->limits = unit_limits(&trial->market, unit);
}

static void draw_offer(Rng *rng, Trial *trial)
{
    int steadiness = 1 + rng_below(rng, 8);
    int freedom = 2 + rng_below(rng, 20);
    bool whole = one_in(rng, 2); /* whole prices make ties */
    double level = 30;
    for (int t = 0; t < trial->market.period_count; t++) {
        level = one_in(rng, steadiness) ? rng_below(rng, 70) - 5 : level;
        trial->energy_price[t] = level + (whole ? 0 : rng_between(rng, -3, 3));
        trial->reserve_price[t] = one_in(rng, 3) ? 0 : rng_below(rng, 20);
        trial->on_cost[t] = rng_below(rng, 41) - 20;
        trial->forced[t] = (signed char)(one_in(rng, freedom) ? rng_below(rng, 2) : -1);
    }
    trial->offered = (UnitOffered){
        trial->energy_price, one_in(rng, 2) ? trial->reserve_price : NULL,
        one_in(rng, 3) ? trial->on_cost : NULL, one_in(rng, 3) ? trial->forced : NULL};
}

static void draw_trial(uint64_t seed, Trial *trial)
{
    Rng rng = {seed};
    memset(trial, 0, sizeof *trial);
    trial->market.period_count = one_in(&rng, 8) ? 48 << rng_below(&rng, 2) : 24;
    trial->market.period_hours = 24.0 / trial->market.period_count;
    draw_unit(&rng, trial);
    draw_offer(&rng, trial);
}

static bool allowed(const Trial *trial, int t, bool on)
{
    bool always_on[PERIODS_MAX];
    if (trial->unit.must_run) {
        unit_always_on(&trial->market, &trial->unit, always_on);
        if (on != always_on[t])
            return false;
    }
    const signed char *forced = trial->offered.forced;
    return (forced == NULL || forced[t] != !on) && (!on || unit_can_run(&trial->unit, t));
}

/* The cap on output and reserve, given the reach from the period before. */
static double cap_of(const Trial *trial, int t, double reach_mw, bool stops_next)
{
    bool limited = stops_next && t + 1 < trial->market.period_count &&
                   !unit_availability_falls(&trial->unit, t + 1);
    return fmin(fmin(trial->available_mw[t], reach_mw), limited ? trial->limits.stop_mw : INFINITY);
}

static double net_cost_of(const Trial *trial, int t, double mw, double reserve_mw)
{
    const UnitOffered *offered = &trial->offered;
    double income = offered->energy_price[t] * mw +
                    (offered->reserve_price != NULL ? offered->reserve_price[t] * reserve_mw : 0);
    return (unit_hourly_cost(&trial->unit, mw) - income) * trial->market.period_hours +
           (offered->on_cost != NULL ? offered->on_cost[t] : 0);
}

/* The least net cost from each period on. `on` is by the output before and the periods that the
 * spell must yet last, and runs in this period; `stopped` is off in it, after a spell. */
typedef struct {
    double on[PERIODS_MAX + 1][MW_MAX + 1][AGE_MAX + 1];
    double started[PERIODS_MAX + 1], stopped[PERIODS_MAX + 1];
} Table;

static double run_from(const Trial *trial, const Table *table, int t, Range mw, int owed)
{
    if (!allowed(trial, t, true))
        return INFINITY;
    int left = owed > 0 ? owed - 1 : 0;
    bool may_stop =
        left == 0 || t + 1 == trial->market.period_count || !unit_can_run(&trial->unit, t + 1);
    double best = INFINITY;
    for (int stops = 0; stops <= may_stop; stops++) {
        double cap_mw = cap_of(trial, t, mw.high, stops);
        for (int p = (int)fmax(mw.low, trial->unit.min_mw); p <= cap_mw; p++)
            best = smaller(best, net_cost_of(trial, t, p, cap_mw - p) +
                                     (stops ? table->stopped[t + 1] : table->on[t + 1][p][left]));
    }
    return best;
}

static Range ramp_from(const Trial *trial, int t, double mw)
{
    return (Range){unit_availability_falls(&trial->unit, t) ? 0 : mw - trial->limits.down_mw,
                   mw + trial->limits.up_mw};
}

static double rest_from(const Trial *trial, const Table *table, int from, double hours_off)
{
    double best = INFINITY;
    for (int t = from; t < trial->market.period_count; t++) {
        double hours = hours_off + (t - from) * trial->market.period_hours;
        bool began_off = from == 0 && trial->unit.initial.given && !trial->unit.initial.on;
        if (hours >= trial->unit.min_down_hours && (t > from || began_off))
            best = smaller(best, unit_start_cost(&trial->unit, hours) + table->started[t]);
        if (!allowed(trial, t, false))
            return best;
    }
    return smaller(best, 0);
}

static double least_by_table(const Trial *trial)
{
    static Table table;
    const Unit *unit = &trial->unit;
    int periods = trial->market.period_count;
    for (int t = periods; t >= 0; t--) {
        for (int p = (int)unit->min_mw; p <= unit->max_mw; p++)
            for (int owed = 0; owed <= trial->limits.up_periods; owed++)
                table.on[t][p][owed] =
                    t < periods ? run_from(trial, &table, t, ramp_from(trial, t, p), owed)
                                : INFINITY;
        if (t < periods)
            table.started[t] = run_from(trial, &table, t, (Range){0, trial->limits.start_mw},
                                        trial->limits.up_periods);
        table.stopped[t] = rest_from(trial, &table, t, 0);
    }
    if (!unit->initial.given)
        return smaller(run_from(trial, &table, 0, (Range){0, INFINITY}, 0),
                       rest_from(trial, &table, 0, INFINITY));
    if (!unit->initial.on)
        return rest_from(trial, &table, 0, unit->initial.hours);
    int owed = trial->limits.held_periods;
    bool may_stop = (owed == 0 || !unit_can_run(unit, 0)) &&
                    (unit->initial.mw <= trial->limits.stop_mw || unit_availability_falls(unit, 0));
    return smaller(table.on[0][(int)unit->initial.mw][owed],
                   may_stop ? table.stopped[0] : INFINITY);
}

/* Checks the outputs, reserve and cost, and returns the net cost. */
static double audit(const Trial *trial, const UnitModel *model, const UnitSchedule *schedule)
{
    const UnitState *initial = &trial->unit.initial;
    double starts = unit_plan_start_costs(model, schedule->on);
    double net_cost = starts;
    double cost = starts;
    Range mw = {0, initial->given ? trial->limits.start_mw : INFINITY};
    mw = initial->on ? ramp_from(trial, 0, initial->mw) : mw;
    for (int t = 0; t < trial->market.period_count; t++) {
        bool more = t + 1 < trial->market.period_count;
        assert_true(allowed(trial, t, schedule->on[t]));
        if (schedule->on[t]) {
            double cap_mw = cap_of(trial, t, mw.high, more && !schedule->on[t + 1]);
            assert_true(schedule->mw[t] >= fmax(mw.low, trial->unit.min_mw));
            assert_true(schedule->mw[t] <= cap_mw);
            ASSERT_NEAR(schedule->reserve_mw[t], cap_mw - schedule->mw[t], 1e-9);
            net_cost += net_cost_of(trial, t, schedule->mw[t], schedule->reserve_mw[t]);
            cost += unit_hourly_cost(&trial->unit, schedule->mw[t]) * trial->market.period_hours;
        } else {
            assert_true(schedule->mw[t] == 0 && schedule->reserve_mw[t] == 0);
        }
        mw = schedule->on[t] && more ? ramp_from(trial, t + 1, schedule->mw[t])
                                     : (Range){0, trial->limits.start_mw};
    }
    ASSERT_NEAR(schedule->cost, cost, 1e-6);
    return net_cost;
}

static void force_plan(Trial *trial, const bool *on)
{
    for (int t = 0; t < trial->market.period_count; t++)
        trial->forced[t] = (signed char)on[t];
    trial->offered.forced = trial->forced;
}

static void the_response_is_the_best_schedule(void **state)
{
    int impossible = 0;
    for (int seed = 0; seed < 3000; seed++) {
        Trial trial;
        draw_trial(seed, &trial);
        const UnitModel *model = unit_model_new(*state, &trial.market, &trial.unit);
        UnitSchedule schedule;
        double found = unit_best_response(model, &trial.offered, &schedule);
        double least = least_by_table(&trial);
        if (found != least && !(fabs(found - least) < 1e-6))
            fail_msg("seed %d: %.9g, but the least is %.9g", seed, found, least);
        assert_true(unit_best_response(model, &trial.offered, NULL) == found);
        impossible += found == INFINITY;
        if (found == INFINITY)
            continue;
        ASSERT_NEAR(audit(&trial, model, &schedule), least, 1e-6);
        force_plan(&trial, schedule.on);
        ASSERT_NEAR(least_by_table(&trial), least, 1e-6);
        ASSERT_NEAR(unit_best_response(model, &trial.offered, NULL), least, 1e-6);
    }
    assert_in_range(impossible, 50, 1000);
}

/* The plans are the best at other offers, so that they admit a schedule and need not suit. */
static void many_plans_cost_what_each_does_alone(void **state)
{
    int priced = 0;
    for (int seed = 0; seed < 1000; seed++) {
        Trial trial;
        draw_trial(seed, &trial);
        const UnitModel *model = unit_model_new(*state, &trial.market, &trial.unit);
        const UnitCosting *costing = unit_costing_new(*state, model, &trial.offered);
        for (int draw = 0; draw < 3; draw++) {
            Trial other = trial;
            UnitSchedule schedule;
            draw_offer(&(Rng){3 * seed + draw}, &other);
            if (unit_best_response(model, &other.offered, &schedule) == INFINITY)
                continue;
            force_plan(&trial, schedule.on);
            ASSERT_NEAR(unit_costing_net_cost(costing, schedule.on), least_by_table(&trial), 1e-6);
            priced++;
        }
    }
    assert_true(priced > 2000);
}

static void scale_power(Trial *trial, double scale)
{
    Unit *unit = &trial->unit;
    double *amounts[] = {&unit->min_mw,
                         &unit->max_mw,
                         &unit->start_mw,
                         &unit->stop_mw,
                         &unit->initial.mw,
                         &unit->ramp_up_mw_per_hour,
                         &unit->ramp_down_mw_per_hour};
    for (int i = 0; i < COUNT_OF(amounts); i++)
        *amounts[i] *= scale;
    for (int k = 0; k < unit->step_count; k++)
        trial->steps[k] = (CostStep){trial->steps[k].to_mw * scale, trial->steps[k].price / scale};
    for (int t = 0; t < trial->market.period_count; t++) {
        trial->available_mw[t] *= scale;
        trial->energy_price[t] /= scale;
        trial->reserve_price[t] /= scale;
    }
}

/* Sums of such amounts are rounded, so limits that meet exactly in whole MW just miss or cross. */
static void rounding_does_not_change_the_response(void **state)
{
    for (int seed = 0; seed < 10000; seed++) {
        Trial trial;
        draw_trial(seed, &trial);
        double whole = unit_best_response(unit_model_new(*state, &trial.market, &trial.unit),
                                          &trial.offered, NULL);
        scale_power(&trial, seed % 2 == 0 ? 0.1 : 33.3);
        double scaled = unit_best_response(unit_model_new(*state, &trial.market, &trial.unit),
                                           &trial.offered, NULL);
        if (scaled != whole && !(fabs(scaled - whole) < 1e-5))
            fail_msg("seed %d: %.9g, but %.9g in whole MW", seed, scaled, whole);
    }
}

/* At prices far above every cost a unit gives all that it can, and far below, as little. */
static void the_envelope_is_the_highest_and_lowest_output(void **state)
{
    for (int seed = 0; seed < 2000; seed++) {
        Trial trial;
        draw_trial(seed, &trial);
        const UnitModel *model = unit_model_new(*state, &trial.market, &trial.unit);
        UnitSchedule plan, highest, lowest;
        if (unit_best_response(model, &trial.offered, &plan) == INFINITY)
            continue;
        force_plan(&trial, plan.on);
        UnitOffered offered = {.energy_price = arena_filled(*state, PERIODS_MAX, 1000),
                               .forced = trial.forced};
        unit_best_response(model, &offered, &highest);
        offered.energy_price = arena_filled(*state, PERIODS_MAX, -1000);
        unit_best_response(model, &offered, &lowest);
        double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX], reach_mw[PERIODS_MAX];
        assert_true(unit_plan_envelope(model, plan.on, low_mw, high_mw, reach_mw));
        for (int t = 0; t < trial.market.period_count; t++) {
            double ramp_mw =
                t > 0 && plan.on[t - 1] ? plan.mw[t - 1] + trial.limits.up_mw : INFINITY;
            ASSERT_NEAR(low_mw[t], lowest.mw[t], 0);
            ASSERT_NEAR(high_mw[t], highest.mw[t], 0);
            ASSERT_NEAR(smaller(reach_mw[t], ramp_mw), plan.mw[t] + plan.reserve_mw[t], 0);
        }
    }
}

static const UnitModel *model_with(Arena *arena, const char *members)
{
    Market *market =
        market_with(arena,
                    "'areas': [{'id': 'A', 'forecast': {'load_mw': 1}, 'bid': {'units': "
                    "[{'id': 'U', 'min_mw': 10, 'max_mw': 100, 'price': 30.1, %s}]}}]",
                    members);
    return unit_model_new(arena, market, &market->areas[0].units[0]);
}

static void a_plan_that_stops_too_soon_has_no_envelope(void **state)
{
    const UnitModel *model = model_with(
        *state, "'ramp_down_mw_per_hour': 20, 'stop_mw': 40, 'initial': {'on': true, 'mw': 100}");
    double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX], reach_mw[PERIODS_MAX];
    bool on[PERIODS_MAX] = {0};
    for (int end = 0; end < 5; on[end++] = true)
        assert_int_equal(unit_plan_envelope(model, on, low_mw, high_mw, reach_mw), end >= 3);
}

static void a_unit_that_loses_nothing_by_running_is_on(void **state)
{
    const UnitModel *model = model_with(*state, "'ramp_up_mw_per_hour': 7.7");
    double *price = arena_filled(*state, PERIODS_MAX, 30.1);
    price[12] = 500;
    UnitSchedule schedule;
    ASSERT_NEAR(unit_best_response(model, &(UnitOffered){.energy_price = price}, &schedule),
                -100 * (500 - 30.1), 1e-8);
    for (int t = 0; t < 24; t++)
        assert_true(schedule.on[t]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_response_is_the_best_schedule),
        ARENA_TEST(many_plans_cost_what_each_does_alone),
        ARENA_TEST(rounding_does_not_change_the_response),
        ARENA_TEST(the_envelope_is_the_highest_and_lowest_output),
        ARENA_TEST(a_plan_that_stops_too_soon_has_no_envelope),
        ARENA_TEST(a_unit_that_loses_nothing_by_running_is_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
