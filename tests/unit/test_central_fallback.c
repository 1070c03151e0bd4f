#include <math.h>

#include "base/numbers.h"
#include "central/central.h"
#include "clearing/finish.h"
#include "support/markets.h"
#include "verify/verify.h"

static Result *verified_fallback(Arena *arena, const Market *market)
{
    Result *result = with_contracts(arena, market);
    assert_null(central_fallback_solve(market, &(Solving){.deadline_s = INFINITY}, result));
    result_finish(arena, market, NULL, result);
    Problems problems = {.arena = arena};
    if (!verify_result(market, result, &(VerifyOptions){0}, &problems).holds)
        fail_msg("%s", problems_text(&problems));
    assert_true(result->has_hull_prices);
    return result;
}

static void clears_hard_markets(void **state)
{
    for (int seed = 0; seed < 8; seed++) {
        Recipe recipe = {seed, (Shape)(SHAPE_SCARCITY + seed), 2, 4, 60};
        Result *result =
            verified_fallback(*state, market_of(*state, generate_case_with(&recipe, PARTS_MIXED)));
        assert_true(isfinite(result->lower_bound) && result->lower_bound <= result->cost);
    }
}

/* Five areas by the quarter hour are mixed by the hour. */
static void serves_an_ordinary_day_near_its_bound(void **state)
{
    Recipe recipe = {1, SHAPE_REALISTIC, 5, 40, 15};
    const Market *market = market_of(*state, generate_case_with(&recipe, PARTS_RESERVE));
    Result *result = verified_fallback(*state, market);
    for (int a = 0; a < market->area_count; a++) {
        ASSERT_NEAR(sum_of(result->areas[a].lost_load_mw, 96), 0, 0);
        ASSERT_NEAR(sum_of(result->areas[a].reserve_short_mw, 96), 0, 0);
    }
    assert_true(result_gap(result) < 0.03);
}

static void starts_a_unit_for_a_sliver_of_load(void **state)
{
    Market *market =
        market_with(*state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 100.01}, 'bid': {"
                            " 'sell': [{'id': 's', 'mw': 100, 'price': 300}],"
                            " 'units': [{'id': 'g', 'min_mw': 50, 'max_mw': 100, 'price': 400,"
                            "  'start_cost': 900000, 'initial': {'on': false}}]}}]");
    ASSERT_NEAR(sum_of(verified_fallback(*state, market)->areas[0].lost_load_mw, 24), 0, 0);
}

static void keeps_a_unit_on_for_the_morning(void **state)
{
    Market *market =
        market_with(*state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 100}, 'bid': {"
                            " 'sell': [{'id': 's', 'mw': 60, 'price': 10}],"
                            " 'units': [{'id': 'g', 'min_mw': 40, 'max_mw': 100, 'price': 400,"
                            "  'min_down_hours': 8}]}}]");
    market->areas[0].load_mw[23] = 50;
    assert_false(verified_fallback(*state, market)->areas[0].units[0].on[23]);
    market->rules.look_ahead = true;
    assert_true(verified_fallback(*state, market)->areas[0].units[0].on[23]);
}

static void says_when_it_ran_out_of_time(void **state)
{
    const Market *market =
        market_of(*state, generate_case(&(Recipe){1, SHAPE_REALISTIC, 2, 4, 60}));
    Solving solving = {.deadline_s = stopwatch_now_s() - 1};
    assert_mentions(central_fallback_solve(market, &solving, with_contracts(*state, market)),
                    "ran out of time");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(clears_hard_markets),
        ARENA_TEST(serves_an_ordinary_day_near_its_bound),
        ARENA_TEST(starts_a_unit_for_a_sliver_of_load),
        ARENA_TEST(keeps_a_unit_on_for_the_morning),
        ARENA_TEST(says_when_it_ran_out_of_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
