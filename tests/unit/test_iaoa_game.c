#include <math.h>
#include <string.h>

#include "central/repair.h"
#include "format/result_json.h"
#include "support/markets.h"

static Market *generated(Arena *arena, Recipe recipe)
{
    return market_of(arena, generate_case(&recipe));
}

static const char *result_text(Arena *arena, const Market *market, uint64_t seed, int threads)
{
    ClearingOptions options = {.method = METHOD_IAOA, .seed = seed, .thread_count = threads};
    const Result *result = clear_market(arena, market, &options, &(Problems){.arena = arena});
    assert_non_null(result);
    assert_int_equal(result->method, METHOD_IAOA);
    return result_write(arena, market, result, NULL);
}

/* With all three on, their minimum outputs would exceed the load; the cheapest alone covers it. */
static void switches_off_units_that_do_not_pay(void **state)
{
    const Market *market = market_with(
        *state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 100}, 'bid': {'units': ["
                "{'id': 'a', 'min_mw': 50, 'max_mw': 120, 'price': 200, 'no_load_cost': 500},"
                "{'id': 'b', 'min_mw': 50, 'max_mw': 120, 'price': 300, 'no_load_cost': 500},"
                "{'id': 'c', 'min_mw': 50, 'max_mw': 120, 'price': 400, 'no_load_cost': 500}]}}]");
    ASSERT_NEAR(cleared_by(*state, market, METHOD_IAOA)->cost, 24 * (100 * 200 + 500), 1);
}

/* A has 60 MW to spare at 200; C's own power costs 500. */
static Market *cheap_neighbour(Arena *arena)
{
    return market_with(arena, "'areas': [{'id': 'A', 'forecast': {'load_mw': 40}, 'bid': {'units': "
                              "[{'id': 'a', 'max_mw': 100, 'price': 200}]}},"
                              "{'id': 'C', 'forecast': {'load_mw': 100}, 'bid': {'units': "
                              "[{'id': 'c', 'max_mw': 200, 'price': 500}]}}],"
                              "'lines': [{'id': 'L', 'from': 'A', 'to': 'C', 'max_mw': 90}]");
}

static void the_game_itself_finds_the_trade_and_the_price(void **state)
{
    const Market *market = cheap_neighbour(*state);
    const Result *result = cleared_by(*state, market, METHOD_IAOA);
    assert_true(result->game.converged);
    ASSERT_NEAR(result->game.traded_mwh, 24 * 60, 2);
    ASSERT_NEAR(result->areas[area_index(market, "A")].energy_price[7], 500, 1);
}

static void the_repair_mends_a_schedule_but_does_not_improve_it(void **state)
{
    const Market *market = cheap_neighbour(*state);
    Result *result = cleared_by(*state, market, METHOD_CENTRAL);
    double *seller_mw = result->areas[area_index(market, "A")].units[0].mw;
    double *buyer_mw = result->areas[area_index(market, "C")].units[0].mw;
    for (int t = 0; t < market->period_count; t++) {
        result->lines[0].flow_mw[t] = 10;
        seller_mw[t] = t == 3 ? 48 : 50;
        buyer_mw[t] = 90;
    }
    assert_true(central_repair(market, 350, INFINITY, result));
    for (int t = 0; t < market->period_count; t++) {
        ASSERT_NEAR(result->lines[0].flow_mw[t], 10, 1e-6);
        ASSERT_NEAR(seller_mw[t], 50, 1e-6);
        ASSERT_NEAR(buyer_mw[t], 90, 1e-6);
    }
}

/* A result that comes back has passed the verifier's check of every limit. */
static void every_shape_of_day_verifies(void **state)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        const Market *market = generated(*state, (Recipe){shape + 1, shape, 2, 4, 60});
        const Result *found = cleared_by(*state, market, METHOD_IAOA);
        assert_true(found->regret >= 0);
        assert_true(result_gap(found) <= (shape == SHAPE_REALISTIC ? 0.02 : 0.5));
    }
}

static void the_seed_and_not_the_threads_decides_the_result(void **state)
{
    const Market *market = generated(*state, (Recipe){5, SHAPE_REALISTIC, 2, 3, 60});
    const char *first = result_text(*state, market, 1, 1);
    assert_true(strcmp(first, result_text(*state, market, 1, 3)) == 0);
    assert_true(strcmp(first, result_text(*state, market, 2, 1)) != 0);
}

static void a_market_too_large_is_refused_with_the_limit(void **state)
{
    const Market *market = generated(*state, (Recipe){1, SHAPE_REALISTIC, 9, 51, 15});
    Problems problems = {.arena = *state};
    assert_null(clear_market(*state, market, &(ClearingOptions){.method = METHOD_IAOA}, &problems));
    assert_mentions(problems_text(&problems), "9 areas, and the limit at 96 periods is 8");
    assert_mentions(problems_text(&problems), "limits, and the limit at 96 periods is 50");
}

static void running_out_of_time_is_reported(void **state)
{
    Problems problems = {.arena = *state};
    ClearingOptions options = {.method = METHOD_IAOA, .time_limit_s = 1e-9, .no_fallback = true};
    assert_null(clear_market(*state, cheap_neighbour(*state), &options, &problems));
    assert_mentions(problems_text(&problems), "ran out of time");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(switches_off_units_that_do_not_pay),
        ARENA_TEST(the_game_itself_finds_the_trade_and_the_price),
        ARENA_TEST(the_repair_mends_a_schedule_but_does_not_improve_it),
        ARENA_TEST(every_shape_of_day_verifies),
        ARENA_TEST(the_seed_and_not_the_threads_decides_the_result),
        ARENA_TEST(a_market_too_large_is_refused_with_the_limit),
        ARENA_TEST(running_out_of_time_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
