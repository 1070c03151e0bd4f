#include <math.h>
#include <signal.h>
#include <unistd.h>

#include "../../src/central/isolate.h"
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
    for (int seed = 0; seed < 8; seed++) {
        Recipe recipe = {seed, SHAPE_REALISTIC, 2, 3, 60};
        Market *market = market_of(*state, generate_case_with(&recipe, PARTS_MIXED));
        market->rules.look_ahead = false;
        Result *result = cleared_by(*state, market, METHOD_CENTRAL);
        ASSERT_NEAR(result->lower_bound, result->cost, 1e-5 * fabs(result->cost) + 50);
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
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
