#include <math.h>

#include "base/numbers.h"
#include "clearing/finish.h"
#include "support/markets.h"
#include "verify/ledger.h"

/* A list of `count` items, each with its number between the two texts. */
static const char *repeated(Arena *arena, int count, const char *before, const char *after)
{
    const char *list = "";
    for (int i = 0; i < count; i++)
        list = arena_printf(arena, "%s%s%s%d%s", list, i > 0 ? "," : "", before, i, after);
    return list;
}

static void assert_balanced(Arena *arena, const Market *market, const Result *result,
                            double slack_mw)
{
    const AreaAccount *accounts = area_accounts(arena, market, result);
    for (int a = 0; a < market->area_count; a++) {
        Ledger ledger;
        ledger_open(&ledger, market, result, accounts, a);
        for (int t = 0; t < market->period_count; t++)
            ASSERT_NEAR(ledger_imbalance_mw(&ledger, t), 0, slack_mw);
    }
}

static void hundreds_of_units_still_add_up(void **state)
{
    Market *market = market_with(
        *state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 3000.135}, 'bid': {'units': [%s]}}]",
        repeated(*state, 300, "{'id': 'g", "', 'max_mw': 50, 'price': 300}"));
    Result *result = result_new(*state, market);
    for (int u = 0; u < 300; u++)
        result->areas[0].units[u].mw = arena_filled(*state, 24, 10.00045);
    result_finish(*state, market, NULL, result);
    assert_balanced(*state, market, result, 0.0011);
    for (int u = 0; u < 300; u++) {
        double mw = result->areas[0].units[u].mw[5];
        assert_true(mw == 10 || mw == 10.001);
    }
}

/* Each line takes 1.66667 MW, all green, so all sixty would round up. */
static void many_lines_that_round_alike_break_no_limit(void **state)
{
    Market *market = market_with(
        *state,
        "'areas': [{'id': 'S', 'forecast': {'load_mw': 0, 'renewables_mw': {'wind': 100}}, 'bid': "
        "{}},"
        "          {'id': 'B', 'quota': {'share': 0.5, 'penalty': 900}, 'forecast': {'load_mw': "
        "400},"
        "           'bid': {'units': [{'id': 'g', 'max_mw': 500, 'price': 500}]}}], 'lines': [%s]",
        repeated(*state, 60, "{'id': 'L", "', 'from': 'S', 'to': 'B', 'max_mw': 50}"));
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    assert_balanced(*state, market, result, 0.0041);
    assert_null(result->warnings);
}

static void a_held_flow_stays_level_on_a_rounding_edge(void **state)
{
    Market *market = market_with(*state, "'areas': [{'id': 'S', 'forecast': {'load_mw': 0}, 'bid': "
                                         "{}}, {'id': 'B', 'forecast': {'load_mw': 0}, 'bid': {}}],"
                                         "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': "
                                         "50, 'hold_hours': 24, 'green_only': true}]");
    Result *result = result_new(*state, market);
    LineResult *flows = &result->lines[0];
    for (int t = 0; t < 24; t++) {
        flows->flow_mw[t] = flows->green_mw[t] = 7.0005 + (t % 2 ? -1e-8 : 1e-8);
        flows->other_mw[t] = -1e-12;
    }
    result_finish(*state, market, NULL, result);
    for (int t = 0; t < 24; t++) {
        ASSERT_NEAR(flows->flow_mw[t], 7.001, 0);
        ASSERT_NEAR(flows->green_mw[t], 7.001, 0);
        assert_true(flows->other_mw[t] == 0 && !signbit(flows->other_mw[t]));
    }
}

/* Each line's 1.66667 MW would round up, and so take the corridor 0.1 MW past its limit. */
static void a_full_corridor_stays_within_its_limit(void **state)
{
    Market *market =
        market_with(*state,
                    "'areas': [{'id': 'S', 'forecast': {'load_mw': 0}, 'bid': {}},"
                    "          {'id': 'B', 'forecast': {'load_mw': 0}, 'bid': {}}], 'lines': [%s],"
                    "'corridors': [{'id': 'east', 'max_mw': 500, 'lines': {%s}}]",
                    repeated(*state, 3, "{'id': 'L", "', 'from': 'S', 'to': 'B', 'max_mw': 50}"),
                    repeated(*state, 3, "'L", "': 100"));
    Result *result = result_new(*state, market);
    for (int l = 0; l < 3; l++)
        result->lines[l].flow_mw[0] = result->lines[l].other_mw[0] = 5.0 / 3;
    result_finish(*state, market, NULL, result);
    ASSERT_NEAR(result->corridors[0].flow_mw[0], 499.9, 0.1001);
    assert_null(result->warnings);
}

static void a_store_gains_nothing_by_rounding(void **state)
{
    Market *market =
        market_with(*state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 0}, 'bid': {'storage': ["
                            " {'id': 's', 'charge_mw': 9, 'discharge_mw': 9, 'energy_mwh': 99}],"
                            " 'buy': [{'id': 'b', 'mw': 9, 'price': 1}]}}]");
    Result *result = result_new(*state, market);
    double *discharge_mw = result->areas[0].storage[0].discharge_mw =
        arena_filled(*state, 24, 5.0 / 3);
    result->areas[0].buy_mw[0] = arena_filled(*state, 24, 5.0 / 3);
    result_finish(*state, market, NULL, result);
    ASSERT_NEAR(sum_of(discharge_mw, 24), 40, 0.0005);
    assert_balanced(*state, market, result, 0.0011);
}

static void states_profits_and_splits(void **state)
{
    Market *market = market_with(
        *state, "'areas': [{'id': 'S', 'forecast': {'load_mw': 0}, 'bid': {'units': [{'id': 'g', "
                "'max_mw': 900, 'price': 300}]}},"
                " {'id': 'T', 'forecast': {'load_mw': 0}, 'bid': {'units': [{'id': 'g', 'max_mw': "
                "900, 'price': 350}]}},"
                " {'id': 'B', 'retail_price': 600, 'forecast': {'load_mw': 500}, 'bid': {}}],"
                "'lines': [{'id': 'SB', 'from': 'S', 'to': 'B', 'max_mw': 400, 'tariff': 10},"
                "          {'id': 'TB', 'from': 'T', 'to': 'B', 'max_mw': 400}],"
                "'contracts': [{'id': 'K', 'line': 'SB', 'month': '2026-06', 'energy_mwh': 24000, "
                "'price': 320, 'certificates': false}]");
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    ASSERT_NEAR(result->cost, 24 * (400 * 300 + 300 * 10 + 100 * 350), 0);
    ASSERT_NEAR(result->areas[area_index(market, "S")].profit, 24 * 100 * 20, 0);
    ASSERT_NEAR(result->areas[area_index(market, "T")].profit, 0, 0);
    ASSERT_NEAR(result->areas[area_index(market, "B")].profit,
                24 * (500 * 600 - 100 * 320 - 300 * 310 - 100 * 350), 0);
    ASSERT_NEAR(result->lines[line_index(market, "SB")].buyer_split, 0.75, 0);
}

static void each_last_resort_names_its_place_periods_and_amount(void **state)
{
    Market *market = market_with(
        *state, "'areas': [{'id': 'S', 'security': [{'id': 'ring', 'thermal': 1, 'limit_mw': 95}], "
                "'forecast': {'load_mw': 0},"
                "           'bid': {'units': [{'id': 'g', 'min_mw': 100, 'max_mw': 100, 'price': "
                "1, 'must_run': true}]}},"
                " {'id': 'B', 'forecast': {'load_mw': "
                "[30,30,30,20,20,20,25,20,20,20,20,20,20,20,20,20,20,20,20,20,20,20,20,20]},"
                "  'bid': {'certificate_min_mw': 2}}],"
                "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'min_mw': 20, 'max_mw': 20, "
                "'green_only': true}]");
    market->lines[0].initial_dropped = true;
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    assert_string_equal(warning_text(result, "lost_load"),
                        "area B: lost load in periods 1-3, 7: 35.000 MWh, at most 10.000 MW");
    assert_mentions(warning_text(result, "spill"), "area S: spill in periods 1-24: 1920.000 MWh");
    assert_mentions(warning_text(result, "security_limit_broken"),
                    "ring broken in periods 1-24: 120.000");
    assert_mentions(warning_text(result, "certificate_minimum_missed"), "48.000 MWh");
    assert_mentions(warning_text(result, "green_only_broken"), "480.000 MWh");
    assert_mentions(warning_text(result, "initial_flow_dropped"), "line L");
}

static void a_bound_far_above_the_cost_is_not_hidden(void **state)
{
    Market *market =
        market_with(*state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 0}, 'bid': {}}]");
    Result *result = result_new(*state, market);
    result->lower_bound = 0.1;
    result_finish(*state, market, NULL, result);
    ASSERT_NEAR(result->lower_bound, 0, 0);
    result->lower_bound = 1000;
    result_finish(*state, market, NULL, result);
    ASSERT_NEAR(result->lower_bound, 1000, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(hundreds_of_units_still_add_up),
        ARENA_TEST(many_lines_that_round_alike_break_no_limit),
        ARENA_TEST(a_held_flow_stays_level_on_a_rounding_edge),
        ARENA_TEST(a_full_corridor_stays_within_its_limit),
        ARENA_TEST(a_store_gains_nothing_by_rounding),
        ARENA_TEST(states_profits_and_splits),
        ARENA_TEST(each_last_resort_names_its_place_periods_and_amount),
        ARENA_TEST(a_bound_far_above_the_cost_is_not_hidden),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
