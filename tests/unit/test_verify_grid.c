/* Tampering with hull prices, reserve, stores, corridors and last resorts must be found and named.
 */
#include <math.h>

#include "clearing/finish.h"
#include "support/markets.h"
#include "verify/verify.h"

/* The corridor lets S sell 100 MW at 100. B's cheap unit holds its reserve, so dear power sets its
 * price of 500, and reserve is worth 300. Its store empties, and its dam gives what it may. */
static const char GRID[] =
    "'rules': {'pricing': 'convex_hull'},"
    "'areas': ["
    " {'id': 'S', 'forecast': {'load_mw': 0},"
    "  'bid': {'units': [{'id': 'g', 'max_mw': 900, 'price': 100}]}},"
    " {'id': 'B', 'forecast': {'load_mw': 400, 'reserve_mw': 30},"
    "  'bid': {'units': [{'id': 'g', 'max_mw': 100, 'price': 200, 'start_mw': 20}],"
    "          'sell': [{'id': 'dear', 'mw': 900, 'price': 500},"
    "                   {'id': 'dam', 'mw': 50, 'price': 10, 'max_mwh': 240}],"
    "          'storage': [{'id': 'lake', 'charge_mw': 20, 'discharge_mw': 20, 'energy_mwh': 130,"
    "                       'efficiency': 0.8, 'initial_mwh': 125, 'final_mwh': 5}]}}],"
    "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': 300}],"
    "'corridors': [{'id': 'east', 'lines': {'L': 2}, 'max_mw': 200}]";

typedef struct {
    Arena *arena;
    Market *market;
    Result *result;
    AreaResult *seller, *buyer;
    double *dear_mw, *dam_mw;
} Day;

static void fill(double *series, double value)
{
    for (int t = 0; t < 24; t++)
        series[t] = value;
}

static void run_unit(UnitResult *unit, double mw)
{
    for (int t = 0; t < 24; t++)
        unit->on[t] = true;
    fill(unit->mw, mw);
}

static void set_prices(AreaResult *plan, double energy_price, double reserve_price)
{
    fill(plan->shadow_energy_price, energy_price);
    fill(plan->hull_energy_price, energy_price);
    fill(plan->multipliers.reserve_price, reserve_price);
    fill(plan->hull_multipliers.reserve_price, reserve_price);
    plan->multipliers.given = plan->hull_multipliers.given = true;
}

static void set_flow(LineResult *flows, double mw)
{
    fill(flows->flow_mw, mw);
    fill(flows->other_mw, mw);
}

/* An unfinished result of a case that has the areas S and B. */
static Day new_day(Arena *arena, const char *members)
{
    Market *market = market_with(arena, "%s", members);
    Result *result = result_new(arena, market);
    result->has_hull_prices = true;
    result->lower_bound = -INFINITY;
    return (Day){.arena = arena,
                 .market = market,
                 .result = result,
                 .seller = &result->areas[area_index(market, "S")],
                 .buyer = &result->areas[area_index(market, "B")]};
}

static Day grid_day(Arena *arena)
{
    Day day = new_day(arena, GRID);
    int dam = day.market->areas[day.market->lines[0].to].sell[1].has_max_mwh;
    day.dam_mw = day.buyer->sell_mw[dam];
    day.dear_mw = day.buyer->sell_mw[1 - dam];
    run_unit(day.seller->units, 100);
    run_unit(day.buyer->units, 70);
    set_flow(day.result->lines, 100);
    fill(day.dam_mw, 10);
    fill(day.buyer->storage[0].discharge_mw, 5);
    fill(day.dear_mw, 215);
    set_prices(day.seller, 100, 0);
    set_prices(day.buyer, 500, 300);
    fill(day.result->corridors[0].shadow_price, 200);
    fill(day.result->corridors[0].hull_price, 200);
    result_finish(arena, day.market, NULL, day.result);
    return day;
}

static const char *faults_of(const Day *day)
{
    Problems problems = {.arena = day->arena};
    Verdict verdict = verify_result(day->market, day->result, &(VerifyOptions){0}, &problems);
    assert_int_equal(verdict.holds, problems.count == 0);
    return problems_text(&problems);
}

static const char *faults_once_restated(const Day *day)
{
    result_reckon(day->market, day->result);
    day->result->lower_bound = day->result->hull_bound;
    return faults_of(day);
}

static void assert_found(const Day *day, double *value, double forged, const char *fault)
{
    double true_value = *value;
    *value = forged;
    assert_mentions(faults_of(day), fault);
    *value = true_value;
    assert_string_equal(faults_of(day), "");
}

static void finishing_states_what_the_prices_prove(void **state)
{
    Day day = grid_day(*state);
    double cost = 24 * (100 * 100 + 70 * 200 + 10 * 10 + 215 * 500);
    assert_string_equal(faults_of(&day), "");
    ASSERT_NEAR(day.result->cost, cost, 0);
    ASSERT_NEAR(day.result->hull_bound, cost, 0);
    ASSERT_NEAR(day.result->lower_bound, cost, 0);
    ASSERT_NEAR(day.result->corridors[0].flow_mw[3], 200, 0);
    ASSERT_NEAR(day.buyer->reserve_price[3], 300, 0);

    day.seller->hull_energy_price[3] = day.seller->energy_price[3] = 101;
    assert_string_equal(faults_once_restated(&day), "");
    ASSERT_NEAR(day.seller->lost_opportunity, 800, 0);
    ASSERT_NEAR(day.buyer->lost_opportunity, 100, 0);
    ASSERT_NEAR(day.result->hull_bound, cost - 900, 0);
}

static void finds_forged_hull_figures(void **state)
{
    Day day = grid_day(*state);
    assert_found(&day, &day.result->hull_bound, day.result->cost + 1, "/hull_bound");
    assert_found(&day, &day.result->hull_bound, day.result->cost - 1, "/hull_bound");
    assert_found(&day, &day.buyer->lost_opportunity, 1, "/areas/B/lost_opportunity");
    assert_found(&day, &day.seller->hull_energy_price[2], 101, "/areas/S/energy_price");
    assert_found(&day, &day.buyer->hull_certificate_price[2], 1, "/areas/B/hull_certificate_price");
    assert_found(&day, &day.buyer->reserve_price[2], 301, "/areas/B/reserve_price");
    assert_found(&day, &day.buyer->hull_multipliers.delivered_certificate_price[2], 9,
                 "/areas/B/lost_opportunity");
    assert_found(&day, &day.result->corridors[0].hull_price[2], 190, "/areas/B/lost_opportunity");
    day.result->pricing = PRICING_MARGINAL;
    assert_mentions(faults_of(&day), "/pricing: must be the case's, convex_hull");
    day.result->has_hull_prices = false;
    assert_mentions(faults_of(&day), "/pricing");
    day.result->method = METHOD_FALLBACK;
    assert_string_equal(faults_of(&day), "");
}

static void finds_broken_limits(void **state)
{
    Day day = grid_day(*state);
    StorageResult *lake = day.buyer->storage;
    CorridorResult *east = day.result->corridors;
    assert_found(&day, &lake->discharge_mw[0], 21, "/areas/B/storage/lake/discharge_mw");
    assert_found(&day, &lake->charge_mw[0], 21, "/areas/B/storage/lake/charge_mw");
    assert_found(&day, &lake->charge_mw[0], 1, "charged and discharged at once in period 1");
    assert_found(&day, &lake->charge_mw[0], 20, "level in period 1 is 136");
    assert_found(&day, &lake->discharge_mw[0], 11, "level in period 24 is -1");
    assert_found(&day, &lake->discharge_mw[0], 6, "level at the day's end is 4");
    assert_found(&day, &day.dam_mw[0], 11, "the energy accepted in the day is 241");
    assert_found(&day, &day.buyer->reserve_short_mw[4], 1, "/areas/B/reserve_short_mw");
    assert_found(&day, &day.buyer->units[0].mw[4], 71, "reserve lacking in period 5");
    assert_found(&day, &east->flow_mw[0], 199, "/corridors/east/flow_mw");
    assert_found(&day, &east->shadow_price[0], -1, "/corridors/east/shadow_price");
    assert_found(&day, &east->hull_price[0], 20001, "/corridors/east/hull_price");
    assert_found(&day, &day.market->corridors[0].max_mw[0], 199, "/cost");
    day.buyer->units[0].on[0] = false;
    day.buyer->units[0].mw[0] = 0;
    assert_mentions(faults_of(&day), "output in period 2 is 70, but must be at most 20");
}

static void lacking_reserve_and_a_broken_corridor_are_fined_and_reported(void **state)
{
    Day day = grid_day(*state);
    double cost = day.result->cost;
    day.market->areas[day.market->lines[0].to].reserve_mw[6] = 32;
    day.market->corridors[0].max_mw[7] = 197;
    result_finish(*state, day.market, NULL, day.result);
    ASSERT_NEAR(day.result->cost, cost + 2 * 2000 + 3 * 20000, 0);
    assert_mentions(warning_text(day.result, "reserve_short"), "in period 7: 2.000 MWh");
    assert_mentions(warning_text(day.result, "corridor_exceeded"),
                    "east: limit exceeded in period 8");
}

static void finds_regret_in_stores_reservoirs_and_corridors(void **state)
{
    Day day = grid_day(*state);
    day.buyer->storage[0].discharge_mw[3] -= 5;
    day.dam_mw[4] -= 10;
    day.dear_mw[3] += 5;
    day.dear_mw[4] += 10;
    assert_mentions(faults_once_restated(&day), "/areas/B: the area gains 7400.00");

    day = grid_day(*state);
    day.market->corridors[0].max_mw[7] = 210;
    assert_mentions(faults_once_restated(&day), "/corridors: their shadow prices leave 2000.00");
}

static const char TIE[] =
    "'areas': ["
    " {'id': 'S', 'forecast': {'load_mw': 100, 'renewables_mw': {'wind': 200}}, 'bid': {}},"
    " {'id': 'B', 'forecast': {'load_mw': 100, 'renewables_mw': {'wind': 200}}, 'bid': {}}],"
    "'lines': [{'id': 'SB', 'from': 'S', 'to': 'B', 'max_mw': 50},"
    "          {'id': 'BS', 'from': 'B', 'to': 'S', 'max_mw': 50}]";

static Day tie_day(Arena *arena, double sent_mw, double returned_mw)
{
    Day day = new_day(arena, TIE);
    set_flow(&day.result->lines[line_index(day.market, "SB")], sent_mw);
    set_flow(&day.result->lines[line_index(day.market, "BS")], returned_mw);
    fill(day.seller->renewable_mw, 100 + sent_mw - returned_mw);
    fill(day.buyer->renewable_mw, 100 - sent_mw + returned_mw);
    return day;
}

static void finds_last_resorts_that_were_not_last(void **state)
{
    Day day = tie_day(*state, 20, 0);
    assert_string_equal(faults_once_restated(&day), "");
    day.seller->renewable_mw[2] -= day.seller->lost_load_mw[2] = 5;
    day.buyer->renewable_mw[3] += day.buyer->spill_mw[3] = 5;
    const char *faults = faults_once_restated(&day);
    assert_mentions(faults, "/areas/S/lost_load_mw: the load shed while spot energy is sold");
    assert_mentions(faults, "/areas/B/spill_mw: the spill that could have been turned down");
}

static void a_loop_is_excused_only_by_a_lines_own_limits_or_by_release_1(void **state)
{
    Day day = tie_day(*state, 20, 5);
    assert_mentions(faults_once_restated(&day), "/lines/BS/flow_mw: the spot flow round a loop");
    day.result->has_hull_prices = false;
    assert_string_equal(faults_of(&day), "");
    day.result->has_hull_prices = true;
    fill(day.market->lines[line_index(day.market, "BS")].min_mw, 5);
    assert_string_equal(faults_once_restated(&day), "");
}

static void a_line_may_be_closed_only_with_cause(void **state)
{
    Day day = grid_day(*state);
    day.result->lines[0].closed[5] = true;
    assert_mentions(faults_of(&day),
                    "/lines/L/closed: the closure that no rule calls for in period 6");
    result_finish(*state, day.market, NULL, day.result);
    assert_string_equal(faults_of(&day), "");

    day = tie_day(*state, 0, 0);
    day.market->areas[area_index(day.market, "B")].renewables_mw[5] = 100;
    day.buyer->shadow_energy_price[5] = day.buyer->energy_price[5] = 70;
    assert_mentions(faults_once_restated(&day), "/areas/B: the area gains 3500.00");
    day.result->lines[line_index(day.market, "SB")].closed[5] = true;
    assert_string_equal(faults_once_restated(&day), "");
}

static void certificates_pass_on_only_with_transit(void **state)
{
    Day day = tie_day(*state, 0, 0);
    LineResult *sent = &day.result->lines[line_index(day.market, "SB")];
    LineResult *returned = &day.result->lines[line_index(day.market, "BS")];
    day.market->lines[0].ramp_mw_per_hour = 99;
    day.market->areas[area_index(day.market, "B")].load_mw[0] = day.buyer->renewable_mw[0] = 0;
    sent->flow_mw[0] = sent->green_mw[0] = returned->flow_mw[0] = returned->green_mw[0] = 10;
    assert_mentions(faults_once_restated(&day), "/areas/B: the volume of certificates sold");
    day.market->rules.certificate_transit = true;
    assert_string_equal(faults_once_restated(&day), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(finishing_states_what_the_prices_prove),
        ARENA_TEST(finds_forged_hull_figures),
        ARENA_TEST(finds_broken_limits),
        ARENA_TEST(lacking_reserve_and_a_broken_corridor_are_fined_and_reported),
        ARENA_TEST(finds_regret_in_stores_reservoirs_and_corridors),
        ARENA_TEST(finds_last_resorts_that_were_not_last),
        ARENA_TEST(a_loop_is_excused_only_by_a_lines_own_limits_or_by_release_1),
        ARENA_TEST(a_line_may_be_closed_only_with_cause),
        ARENA_TEST(certificates_pass_on_only_with_transit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
