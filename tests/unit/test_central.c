#include <math.h>
#include <signal.h>
#include <unistd.h>

#include "../../src/central/isolate.h"
#include "../../src/central/least_squares.h"
#include "base/numbers.h"
#include "base/rng.h"
#include "base/stopwatch.h"
#include "central/central.h"
#include "contracts/contracts.h"
#include "support/markets.h"

static void alike_units_get_alike_output(void **state)
{
    Market *market = market_with(
        *state,
        "'areas': [{'id': 'A', 'forecast': {'load_mw': 300}, 'bid': {'units': ["
        " {'id': 'a', 'max_mw': 200, 'price': 300}, {'id': 'b', 'max_mw': 200, 'price': 300},"
        " {'id': 'c', 'max_mw': 200, 'price': 300}]}}]");
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    for (int u = 0; u < 3; u++)
        ASSERT_NEAR(result->areas[0].units[u].mw[11], 100, 0);
}

static void a_must_run_unit_keeps_its_down_time_after_an_outage(void **state)
{
    Market *market = market_with(
        *state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 100}, 'bid': {'units': ["
                " {'id': 'g', 'min_mw': 50, 'max_mw': 100, 'price': 300, 'must_run': true, "
                "'min_down_hours': 3,"
                "  'available_mw': "
                "[99,99,0,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99,99]}],"
                " 'sell': [{'id': 'cheap', 'mw': 100, 'price': 1}]}}]");
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    for (int t = 0; t < 24; t++)
        assert_int_equal(result->areas[0].units[0].on[t], t < 2 || t > 4);
}

static void clears_a_line_minimum_that_its_sender_cannot_back(void **state)
{
    Market *market = market_with(
        *state, "'areas': [{'id': 'S', 'forecast': {'load_mw': 10, 'renewables_mw': {'wind': 30}}, "
                "'bid': {}},"
                "          {'id': 'B', 'forecast': {'load_mw': 50}, 'bid': {}}],"
                "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': 90}]");
    market->lines[0].min_mw = arena_filled(*state, 24, 50); /* the reader refuses so plain a case */
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    ASSERT_NEAR(result->areas[area_index(market, "S")].lost_load_mw[0], 30, 0);
    assert_mentions(warning_text(result, "unbacked_export"), "periods 1-24: 480.000 MWh");
}

static void gives_up_once_its_deadline_has_passed(void **state)
{
    Market *market = market_of(*state, generate_case(&(Recipe){1, SHAPE_REALISTIC, 2, 12, 60}));
    Result *result = result_new(*state, market);
    contracts_schedule(*state, market, result);
    Problems problems = {.arena = *state};
    assert_false(
        central_solve(market, &(Solving){.deadline_s = stopwatch_now_s() - 1}, result, &problems));
    assert_mentions(problems_text(&problems), "ran out of time");
}

static void answer_then_hang(const void *question, void *answer)
{
    *(int *)answer = *(const int *)question;
    for (;;)
        pause();
}

static void answer_then_die(const void *question, void *answer)
{
    *(int *)answer = *(const int *)question;
    (void)raise(SIGKILL);
}

static void outlives_a_solver_that_hangs_or_dies(void **state)
{
    (void)state;
    int question = 7;
    int answer = 0;
    double deadline_s = stopwatch_now_s() + 0.05;
    run_isolated(answer_then_hang, &question, &answer, sizeof answer, deadline_s);
    assert_true(stopwatch_now_s() >= deadline_s - 1e-3);
    question = 8;
    run_isolated(answer_then_die, &question, &answer, sizeof answer, INFINITY);
    assert_int_equal(answer, 8);
}

/* The programme's objective and the ledger's sums are written apart, and must meet unless the
 * last-resort rules cost something. */
static void the_cost_meets_the_bound_on_small_markets(void **state)
{
    for (int seed = 0; seed < 6; seed++) {
        Recipe recipe = {seed, SHAPE_REALISTIC, 2, 4, 60};
        Market *market = market_of(*state, generate_case_with(&recipe, PARTS_MIXED));
        for (Area *area = market->areas; area < market->areas + market->area_count; area++) {
            for (Unit *unit = area->units; unit < area->units + area->unit_count; unit++) {
                unit->must_run = true; /* which spares a search */
                unit->min_mw /= 4;
            }
        }
        for (int l = 0; l < market->line_count; l++)
            market->lines[l].hold_hours = 0;
        Result *result = cleared_by(*state, market, METHOD_CENTRAL);
        ASSERT_NEAR(result->lower_bound, result->cost, 1e-5 * fabs(result->cost) + 50);
    }
}

/* Trading freely at given prices, each unit is a price taker. So the search, the dispatch and the
 * best responses, which are three accounts of a unit's rules, must all come to one cost. */
static void a_price_taker_forgoes_nothing(void **state)
{
    Rng rng = {11};
    for (int seed = 0; seed < 12; seed++) {
        Recipe recipe = {seed, seed % 2 ? SHAPE_OUTAGES : SHAPE_HOLDS, 1, 2, 60};
        Market *market = market_of(*state, generate_case_with(&recipe, PARTS_COLD_STARTS));
        Offer trade = {"trade", arena_filled(*state, 24, 1e4),
                       .price = arena_filled(*state, 24, 0)};
        for (int t = 0; t < 24; t++)
            trade.price[t] =
                t > 0 && rng_unit(&rng) < 0.7 ? trade.price[t - 1] : rng_between(&rng, -300, 1200);
        Area *area = &market->areas[0];
        area->sell = area->buy = &trade;
        area->sell_count = area->buy_count = 1;
        area->security_count = 0;
        area->reserve_mw = arena_filled(*state, 24, seed % 3 ? 3000 : 0);
        market->rules.reserve_shortfall_price = 80;
        Result *result = cleared_by(*state, market, METHOD_CENTRAL);
        ASSERT_NEAR(result->hull_bound, result->cost, 2e-6 * fabs(result->cost) + 20);
    }
}

/* Sharing a total by least squares gives each the same fraction of its size, up to its limit. */
static void least_squares_share_a_total(void **state)
{
    enum { COUNT = 9 };
    Rng rng = {2};
    for (int trial = 0; trial < 20; trial++) {
        Programme programme = {.arena = *state};
        double fraction = rng_between(&rng, 0.1, 0.9), total = 0;
        programme_add_columns(&programme, "", COUNT, 0, 0);
        programme_add_row(&programme, "", 0, 0, 0);
        for (int j = 0; j < COUNT; j++) {
            Column *column = &programme.columns[j];
            column->tie = (TieBreak){1, .size = pow(10, rng_between(&rng, 0, 4))};
            column->high = column->tie.size * rng_between(&rng, 0.3, 1.5);
            total += smaller(fraction * column->tie.size, column->high);
            programme_add_term(&programme, 1, j);
        }
        programme_add_term(&programme, -total, CONSTANT);
        double values[COUNT];
        for (int j = 0; j < COUNT; j++)
            total -= values[j] = smaller(total, programme.columns[j].high);
        move_to_least_squares(&programme, INFINITY, values);
        for (int j = 0; j < COUNT; j++) {
            const Column *column = &programme.columns[j];
            ASSERT_NEAR(values[j], smaller(fraction * column->tie.size, column->high), 5e-4);
        }
    }
}

static void a_cost_step_shares_with_an_offer_from_zero_mw(void **state)
{
    Market *market = market_with(
        *state,
        "'areas': [{'id': 'A', 'forecast': {'load_mw': 200}, 'bid': {"
        " 'units': [{'id': 'g', 'min_mw': 20, 'max_mw': 100, 'price': 300, 'must_run': true}],"
        " 'sell': [{'id': 's', 'mw': 300, 'price': 300}]}}]");
    ASSERT_NEAR(cleared_by(*state, market, METHOD_CENTRAL)->areas[0].units[0].mw[5], 50, 0);
}

static void short_areas_lose_one_fraction_of_what_they_lack(void **state)
{
    Market *market = market_with(
        *state,
        "'areas': [{'id': 'S', 'forecast': {'load_mw': 0, 'renewables_mw': {'wind': 200}}, 'bid': "
        "{}},"
        " {'id': 'W', 'forecast': {'load_mw': 900, 'renewables_mw': {'wind': 800}}, 'bid': {}},"
        " {'id': 'E', 'forecast': {'load_mw': 300}, 'bid': {}}],"
        "'lines': [{'id': 'SW', 'from': 'S', 'to': 'W', 'max_mw': 999},"
        " {'id': 'SE', 'from': 'S', 'to': 'E', 'max_mw': 999}]");
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    ASSERT_NEAR(result->areas[area_index(market, "W")].lost_load_mw[0], 50, 0);
    ASSERT_NEAR(result->areas[area_index(market, "E")].lost_load_mw[0], 150, 0);
}

static void a_line_is_closed_while_its_sender_sheds(void **state)
{
    Market *market = market_with(
        *state,
        "'areas': [{'id': 'S', 'forecast': {'load_mw': 300, 'renewables_mw': {'wind': 100}}, "
        "'bid': {}},"
        " {'id': 'B', 'quota': {'share': 0.5, 'penalty': 900}, 'forecast': {'load_mw': 500}, "
        "'bid': {}}],"
        "'lines': [{'id': 'L', 'from': 'S', 'to': 'B', 'max_mw': 200, 'ramp_mw_per_hour': 30,"
        " 'initial_mw': 50}]");
    const LineResult *line = cleared_by(*state, market, METHOD_CENTRAL)->lines;
    ASSERT_NEAR(line->flow_mw[0], 20, 0);
    ASSERT_NEAR(line->flow_mw[1], 0, 0);
    assert_true(line->closed[12]);
}

/* Wind that pays to run would gladly be burnt in a store's losses, or in a loop's. */
static void nothing_is_burnt_in_losses(void **state)
{
    Market *market = market_with(
        *state, "'rules': {'energy_price_limits': [-500, 3000]},"
                "'areas': [{'id': 'A', 'forecast': {'load_mw': 10, 'renewables_mw': {'wind': 500}},"
                "  'bid': {'renewable_price': -100, 'storage': [{'id': 's', 'charge_mw': 50,"
                "  'discharge_mw': 50, 'energy_mwh': 10, 'efficiency': 0.5}]}},"
                " {'id': 'B', 'forecast': {'load_mw': 90}, 'bid': {}}],"
                "'lines': [{'id': 'AB', 'from': 'A', 'to': 'B', 'max_mw': 300, 'loss': 0.1},"
                " {'id': 'BA', 'from': 'B', 'to': 'A', 'max_mw': 300, 'loss': 0.1}]");
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    const StorageResult *store = result->areas[area_index(market, "A")].storage;
    for (int t = 0; t < 24; t++) {
        ASSERT_NEAR(result->lines[line_index(market, "AB")].flow_mw[t], 100, 0);
        assert_true(result->lines[line_index(market, "BA")].closed[t]);
        ASSERT_NEAR(smaller(store->charge_mw[t], store->discharge_mw[t]), 0, 0);
    }
    assert_true(store->one_way[12]);
}

static void hard_markets_with_every_part_verify(void **state)
{
    for (int seed = 0; seed < 8; seed++) {
        Recipe recipe = {seed, (Shape)(SHAPE_SCARCITY + seed), 3, 0, 60};
        Market *market = market_of(*state, generate_case_with(&recipe, PARTS_ALL));
        for (int l = 0; l < market->line_count; l++)
            market->lines[l].hold_hours = 0; /* which would make this a search */
        Result *result = cleared_by(*state, market, METHOD_CENTRAL);
        ASSERT_NEAR(result->hull_bound, result->lower_bound, 1e-5 * fabs(result->cost) + 50);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(alike_units_get_alike_output),
        ARENA_TEST(a_must_run_unit_keeps_its_down_time_after_an_outage),
        ARENA_TEST(clears_a_line_minimum_that_its_sender_cannot_back),
        ARENA_TEST(gives_up_once_its_deadline_has_passed),
        cmocka_unit_test(outlives_a_solver_that_hangs_or_dies),
        ARENA_TEST(the_cost_meets_the_bound_on_small_markets),
        ARENA_TEST(a_price_taker_forgoes_nothing),
        ARENA_TEST(least_squares_share_a_total),
        ARENA_TEST(a_cost_step_shares_with_an_offer_from_zero_mw),
        ARENA_TEST(short_areas_lose_one_fraction_of_what_they_lack),
        ARENA_TEST(a_line_is_closed_while_its_sender_sheds),
        ARENA_TEST(nothing_is_burnt_in_losses),
        ARENA_TEST(hard_markets_with_every_part_verify),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
