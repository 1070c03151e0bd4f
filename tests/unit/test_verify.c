/* Every kind of tampering must be found and named. Sums are restated after most of it, as a careful
 * forger would, so that it is the rule itself that catches it. */
#include <math.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "central/central.h"
#include "clearing/finish.h"
#include "support/markets.h"
#include "verify/verify.h"

/* S sells 300 MW at 300, and certificates at 30; B's own price is 500. */
static const char MARKET[] =
    "'areas': ["
    " {'id': 'S', 'forecast': {'load_mw': 200, 'renewables_mw': {'wind': 150}},"
    "  'bid': {'certificate_floor': 30, 'units': ["
    "   {'id': 'base', 'min_mw': 100, 'max_mw': 600, 'price': 300, 'must_run': true, "
    "'ramp_up_mw_per_hour': 100,"
    "    'ramp_down_mw_per_hour': 100, 'initial': {'on': true, 'mw': 350, 'hours': 9}},"
    "   {'id': 'peak~1', 'min_mw': 20, 'max_mw': 100, 'price': 800, 'min_up_hours': 3, "
    "'min_down_hours': 3,"
    "    'available_mw': "
    "[100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,100,"
    "0],"
    "    'initial': {'on': false, 'hours': 1}}]}},"
    " {'id': 'B', 'retail_price': 600, 'quota': {'share': 0.2, 'penalty': 900, 'matching': "
    "'period'},"
    "  'security': [{'id': 'ring', 'thermal': 1, 'limit_mw': 250}], 'forecast': {'load_mw': 500},"
    "  'bid': {'certificate_max_mw': 110, 'units': [{'id': 'gas', 'max_mw': 900, 'price': 500}],"
    "          'sell': [{'id': 'hydro', 'mw': 50, 'price': 100}], 'buy': [{'id': 'pump', 'mw': 40, "
    "'price': 700}]}}],"
    "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': 300, 'min_mw': 60, 'tariff': 10,"
    "           'ramp_mw_per_hour': 100, 'hold_hours': 2, 'initial_mw': 300}],"
    "'contracts': [{'id': 'K', 'line': 'L', 'month': '2026-06', 'energy_mwh': 36000, "
    "'delivered_mwh': 24000,"
    "               'certificates': false}]";

typedef struct {
    Arena *arena;
    Market *market;
    Result *result;
    AreaResult *seller, *buyer;
    UnitResult *base, *peak, *gas;
    LineResult *line;
} Day;

static int clear_day(void **state)
{
    Arena *arena = arena_new();
    Day *day = *state = ARENA_ARRAY(arena, Day, 1);
    day->arena = arena;
    day->market = market_with(arena, "%s", MARKET);
    day->result = cleared_by(arena, day->market, METHOD_CENTRAL);
    int seller = area_index(day->market, "S");
    day->seller = &day->result->areas[seller];
    day->buyer = &day->result->areas[area_index(day->market, "B")];
    day->base = &day->seller->units[unit_index(&day->market->areas[seller], "base")];
    day->peak = &day->seller->units[unit_index(&day->market->areas[seller], "peak~1")];
    day->gas = &day->buyer->units[0];
    day->line = &day->result->lines[0];
    return 0;
}

static int free_day(void **state)
{
    arena_free(((Day *)*state)->arena);
    return 0;
}

static const char *faults_of(const Day *day)
{
    Problems problems = {.arena = day->arena};
    Verdict verdict = verify_result(day->market, day->result, &(VerifyOptions){0}, &problems);
    assert_int_equal(verdict.holds, problems.count == 0);
    return problems_text(&problems);
}

static void assert_found(const Day *day, double *value, double forged, const char *fault)
{
    double true_value = *value;
    *value = forged;
    assert_mentions(faults_of(day), fault);
    *value = true_value;
    assert_string_equal(faults_of(day), "");
}

static void finds_forged_schedules(void **state)
{
    const Day *day = *state;
    assert_found(day, &day->base->mw[3], 601,
                 "/areas/S/units/base/mw: the output in period 4 is 601, but must be at most 600");
    assert_found(day, &day->base->mw[3], 99, "output in period 4 is 99, but must be at least 100");
    assert_found(day, &day->base->mw[3], 451, "change in output in period 4 is 101");
    assert_found(day, &day->base->mw[0], 249, "change in output in period 1 is -101");
    assert_found(day, &day->base->mw[3], NAN, "is not a finite number");
    assert_found(day, &day->peak->mw[3], 5, "/areas/S/units/peak~01/mw: the output");
    assert_found(day, &day->gas->mw[7], 190.02, "/areas/B: supply less demand in period 8 is 0.02");
    assert_found(day, &day->seller->renewable_mw[0], 151, "/areas/S/renewable_mw");
    assert_found(day, &day->seller->renewable_mw[0], 99, "certificates sold in period 1 is 100");
    assert_found(day, &day->buyer->lost_load_mw[0], 501, "/areas/B/lost_load_mw");
    assert_found(day, &day->seller->lost_load_mw[0], 201, "/areas/S/lost_load_mw");
    assert_found(day, &day->buyer->spill_mw[0], -1, "/areas/B/spill_mw");
    assert_found(day, &day->buyer->sell_mw[0][2], 51, "/areas/B/sell_mw/hydro");
    assert_found(day, &day->buyer->buy_mw[0][2], -1, "/areas/B/buy_mw/pump");
}

static void finds_forged_flows_and_contracts(void **state)
{
    const Day *day = *state;
    ContractResult *contract = &day->result->contracts[0];
    assert_found(day, &day->line->flow_mw[5], 301, "/lines/L/flow_mw: the flow in period 6 is 301");
    assert_found(day, &day->line->flow_mw[5], 59, "must be at least 60");
    assert_found(day, &day->line->flow_mw[0], 199, "change in flow in period 1 is -101");
    assert_found(day, &day->line->flow_mw[5], 299, "steady stretch that ends in period 6 is 1");
    assert_found(day, &day->line->flow_mw[23], 299, "steady stretch that ends in period 24 is 1");
    assert_found(day, &day->line->other_mw[5], 149, "the sum of the flow's parts");
    assert_found(day, &day->line->other_mw[5], -1, "/lines/L/other_mw");
    assert_found(day, &day->line->green_mw[5], -1, "/lines/L/green_mw");
    assert_found(day, &day->line->green_mw[5], 111, "certificates bought in period 6");
    assert_found(day, &day->line->contract_mw[5], 49, "/lines/L/contract_mw");
    assert_found(day, &contract->energy_mwh, 1201, "/contracts/K/energy_mwh");
    assert_found(day, &contract->cut_mwh, 10, "/contracts/K/cut_mwh");
    assert_found(day, &contract->progress, 0.71, "/contracts/K/progress");
    assert_found(day, &contract->mw[2], 49, "/contracts/K/mw");
}

static void finds_forged_money(void **state)
{
    const Day *day = *state;
    assert_found(day, &day->result->cost, day->result->cost - 1, "/cost");
    assert_found(day, &day->result->lower_bound, day->result->cost + 1, "/lower_bound");
    assert_found(day, &day->result->lower_bound, NAN, "/lower_bound");
    assert_found(day, &day->buyer->profit, day->buyer->profit + 1, "/areas/B/profit");
    assert_found(day, &day->seller->energy_price[1], 300.01, "/areas/S/energy_price");
    assert_found(day, &day->seller->certificate_price[1], 31, "/areas/S/certificate_price");
    assert_found(day, &day->buyer->shadow_certificate_price[1], -5,
                 "/areas/B/shadow_certificate_price");
    assert_found(day, &day->buyer->shadow_energy_price[1], 1e29, "/areas/B/shadow_energy_price");
}

static void assert_found_when_switched(const Day *day, UnitResult *unit, const char *hours,
                                       const char *fault)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int t = 0; hours[t] != '\0'; t++)
            unit->on[t] ^= hours[t] == 'x';
        if (pass == 0)
            assert_mentions(faults_of(day), fault);
    }
}

static void finds_forged_on_off_plans(void **state)
{
    const Day *day = *state;
    assert_found_when_switched(day, day->base, ".....x",
                               "the state of a must-run unit in period 6");
    assert_found_when_switched(day, day->peak, ".xxx",
                               "hours off before the start in period 2 is 2");
    assert_found_when_switched(day, day->peak, "....xx",
                               "hours run before the stop in period 7 is 2");
    assert_found_when_switched(day, day->peak, "....xxx..xxx",
                               "hours off before the start in period 10");
    assert_found_when_switched(day, day->peak, ".......................x", "during an outage");
}

static void restate(const Day *day)
{
    result_reckon(day->market, day->result);
    day->result->lower_bound = 0;
}

static void finds_a_feasible_schedule_that_is_no_equilibrium(void **state)
{
    const Day *day = *state;
    for (int t = 0; t < 24; t++) {
        day->line->flow_mw[t] -= 10;
        day->line->other_mw[t] -= 10;
        day->base->mw[t] -= 10;
        day->gas->mw[t] += 10;
    }
    restate(day);
    assert_mentions(faults_of(day), "/areas/B: the area gains 45600.00");
    Problems problems = {.arena = day->arena};
    Verdict verdict =
        verify_result(day->market, day->result, &(VerifyOptions){.feasible_only = true}, &problems);
    assert_true(verdict.holds);
    ASSERT_NEAR(verdict.regret, 10 * 24 * (500 - 310), 0.01);
    assert_true(
        verify_area(day->market, day->result, area_index(day->market, "S"), 0, &problems).holds);
    assert_false(
        verify_area(day->market, day->result, area_index(day->market, "B"), 0, &problems).holds);
}

static void finds_prices_that_clear_nothing(void **state)
{
    const Day *day = *state;
    day->seller->energy_price[9] = day->seller->shadow_energy_price[9] = 310;
    restate(day);
    assert_mentions(faults_of(day), "/areas/S: the area gains 2500.00");
    day->seller->energy_price[9] = day->seller->shadow_energy_price[9] = 300;
    day->seller->certificate_price[9] = day->seller->shadow_certificate_price[9] = 50;
    restate(day);
    assert_mentions(faults_of(day), "/areas/S: the area gains 1000.00");
}

static void a_broken_security_limit_must_be_in_the_cost(void **state)
{
    const Day *day = *state;
    day->market->areas[area_index(day->market, "B")].security[0].limit_mw[4] = 230;
    assert_mentions(faults_of(day), "/cost");
}

static void wrong_multipliers_neither_convict_nor_acquit(void **state)
{
    const Day *day = *state;
    for (int t = 0; t < 24; t++) {
        day->buyer->multipliers.quota_price[t] = t % 2 ? NAN : 1e9;
        day->buyer->multipliers.delivered_certificate_price[t] = -INFINITY;
        day->buyer->multipliers.security_price[0][t] = t % 2 ? -7 : 500;
    }
    assert_string_equal(faults_of(day), "");
    day->gas->mw[3] += 5;
    day->buyer->sell_mw[0][3] -= 5;
    restate(day);
    assert_mentions(faults_of(day), "/areas/B: the area gains 2000.00");
}

/* With no limit on regret the verifier never calls on Clp, and gives its bound alone. */
static Verdict bound_only(Arena *arena, const Market *market, const Result *result, int area)
{
    Problems problems = {.arena = arena};
    Verdict verdict = verify_area(market, result, area, 1e30, &problems);
    assert_string_equal(problems_text(&problems), "");
    return verdict;
}

static void shift_prices(Rng *rng, const Market *market, Result *result, double reach)
{
    for (int a = 0; a < market->area_count; a++) {
        AreaResult *plan = &result->areas[a];
        for (int t = 0; t < market->period_count; t++) {
            Range limits = market->rules.energy_price_limits;
            if (plan->shadow_energy_price[t] < market->rules.lost_load_price)
                plan->shadow_energy_price[t] += rng_between(rng, -reach, reach);
            plan->energy_price[t] = clamp(plan->shadow_energy_price[t], limits.low, limits.high);
            plan->multipliers.quota_price[t] += rng_between(rng, -reach, reach);
            plan->multipliers.delivered_certificate_price[t] += rng_between(rng, -reach, reach);
            for (int s = 0; s < market->areas[a].security_count; s++)
                plan->multipliers.security_price[s][t] += rng_between(rng, -reach, reach);
        }
    }
    result_reckon(market, result);
}

/* Leaves few choices, so that Cbc is quick. */
static Market *generated_with_fixed_plans(Arena *arena, int seed)
{
    Market *market = market_of(arena, generate_case(&(Recipe){seed, SHAPE_MIXED, 3, 6, 60}));
    for (int a = 0; a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++)
            market->areas[a].units[u].must_run = true;
    }
    for (Line *line = market->lines; line < market->lines + market->line_count; line++) {
        line->has_initial = line->has_initial && line->hold_hours == 0;
        line->hold_hours = line->hold_hours > 0 ? 10 : 0;
    }
    return market;
}

static void the_bound_is_tight_at_equilibrium_and_valid_anywhere(void **state)
{
    Rng rng = {3};
    for (int seed = 0; seed < 12; seed++) {
        Market *market = generated_with_fixed_plans(*state, seed);
        Result *result = cleared_by(*state, market, METHOD_CENTRAL);
        for (int a = 0; a < market->area_count; a++)
            ASSERT_NEAR(bound_only(*state, market, result, a).regret, 0, 100);
        shift_prices(&rng, market, result, seed % 2 ? 1 : 100);
        for (int a = 0; a < market->area_count; a++) {
            Verdict verdict = bound_only(*state, market, result, a);
            double best = 0;
            assert_true(central_best_response(market, result, a, &best));
            assert_true(verdict.regret >= verdict.cost - best - 0.05);
        }
    }
}

/* A lone seller has no limit that joins its units, so the bound is its true regret at any prices.
 */
static void ramp_limited_units_are_bounded_exactly(void **state)
{
    Rng rng = {5};
    for (int seed = 0; seed < 12; seed++) {
        Market *market = market_of(*state, generate_case(&(Recipe){seed, SHAPE_OUTAGES, 1, 5, 15}));
        Area *area = &market->areas[0];
        area->security_count = 0;
        area->quota.penalty = area->certificate_floor;
        area->certificate_min_mw = area->load_mw = arena_filled(*state, 96, 0);
        for (int u = 0; u < area->unit_count; u++)
            area->units[u].must_run = true;
        Area areas[] = {*area,
                        {.id = "buyer",
                         .load_mw = area->load_mw,
                         .reserve_mw = area->load_mw,
                         .renewables_mw = area->load_mw,
                         .certificate_min_mw = area->load_mw,
                         .certificate_max_mw = area->load_mw}};
        Line line = {.id = "L", .to = 1, .min_mw = area->load_mw, .max_mw = area->load_mw};
        areas[0].buy_count = 0;
        market->area_count = 2;
        market->areas = areas;
        market->line_count = 1;
        market->lines = &line;
        Result *result = cleared_by(*state, market, METHOD_CENTRAL);
        for (int t = 0; t < 96; t++)
            result->areas[0].shadow_energy_price[t] = 400;
        shift_prices(&rng, market, result, 300);
        Verdict verdict = bound_only(*state, market, result, 0);
        double best = 0;
        assert_true(central_best_response(market, result, 0, &best));
        ASSERT_NEAR(verdict.regret, verdict.cost - best, 0.05);
    }
}

#define DAY_TEST(test) cmocka_unit_test_setup_teardown(test, clear_day, free_day)

int main(void)
{
    const struct CMUnitTest tests[] = {
        DAY_TEST(finds_forged_schedules),
        DAY_TEST(finds_forged_flows_and_contracts),
        DAY_TEST(finds_forged_money),
        DAY_TEST(finds_forged_on_off_plans),
        DAY_TEST(finds_a_feasible_schedule_that_is_no_equilibrium),
        DAY_TEST(finds_prices_that_clear_nothing),
        DAY_TEST(a_broken_security_limit_must_be_in_the_cost),
        DAY_TEST(wrong_multipliers_neither_convict_nor_acquit),
        ARENA_TEST(the_bound_is_tight_at_equilibrium_and_valid_anywhere),
        ARENA_TEST(ramp_limited_units_are_bounded_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
