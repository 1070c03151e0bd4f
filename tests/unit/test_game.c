/* The game's own work, before closing, and what the clearing does when it cannot finish. */
#include <math.h>
#include <string.h>
#include <time.h>

#include "base/numbers.h"
#include "game/game.h"
#include "game/rounds.h"
#include "support/markets.h"

/* B can make power at 500 and owes certificates; S has `wind_mw` of wind, and power at 300. */
static Market *two_areas(Arena *arena, double wind_mw, double quota_share, double unit_mw)
{
    return market_with(arena,
                       "'areas':[{'id':'S','forecast':{'load_mw':100,'renewables_mw':{'wind':%g}},"
                       "'bid':{'units':[{'id':'g','max_mw':%g,'price':300}]}},"
                       "{'id':'B','quota':{'share':%g,'penalty':900},'forecast':{'load_mw':400},"
                       "'bid':{'units':[{'id':'g','max_mw':1000,'price':500}]}}],"
                       "'lines':[{'id':'S-B','from':'S','to':'B','max_mw':1000,'loss':0.05}]",
                       wind_mw, unit_mw, quota_share);
}

static void the_layers_alone_go_from_flat_prices_to_the_equilibrium(void **state)
{
    const Market *market = two_areas(*state, 50, 0.25, 1000);
    Solving solving = {.deadline_s = INFINITY};
    Board *board = board_new(market, &solving, with_contracts(*state, market), NULL);
    const Good *goods = board->areas[area_index(market, "S")].goods;
    ASSERT_NEAR(goods[GOOD_ENERGY].price[0], 400, 1e-9);
    ASSERT_NEAR(goods[GOOD_CERTIFICATES_OUT].price[0], 0, 0);
    assert_true(rounds_play(board, STAGE_CHOSEN, 500, NAN));
    assert_true(board->report.converged);
    ASSERT_NEAR(goods[GOOD_ENERGY].price[0], 300, 3); /* within 1%: the closing does the rest */
    ASSERT_NEAR(goods[GOOD_CERTIFICATES_OUT].price[0], 0.95 * 900, 9);
    ASSERT_NEAR(board->lines[0].green_mw[0], 50, 0.5);
    ASSERT_NEAR(board->lines[0].flow_mw[0], 400 / 0.95, 0.5);
    board_free(board);
}

static void a_long_trace_is_thinned_and_keeps_both_ends(void **state)
{
    const Market *market = two_areas(*state, 50, 0.25, 1000);
    Solving solving = {.deadline_s = INFINITY};
    Result *result = with_contracts(*state, market);
    Board *board = board_new(market, &solving, result, NULL);
    for (int rounds = 1; rounds <= 300; rounds++) {
        rounds_play(board, STAGE_CHOSEN, 1, NAN);
        rounds_publish(*state, board, result);
        const GameReport *game = &result->game;
        assert_in_range(game->trace_count, rounds < 32 ? rounds : 32, 64);
        assert_int_equal(game->trace[0].round, 1);
        assert_int_equal(game->trace[game->trace_count - 1].round, rounds);
        for (int i = 1; i < game->trace_count; i++)
            assert_true(game->trace[i].round > game->trace[i - 1].round);
    }
    board_free(board);
}

static void with_nothing_to_sell_the_price_is_what_a_buyer_would_pay(void **state)
{
    for (int owes = 0; owes < 2; owes++) {
        const Market *market = two_areas(*state, 0, 0.25 * owes, 1000);
        market->areas[area_index(market, "B")].quota.penalty *= owes;
        const Result *result = cleared_by(*state, market, METHOD_GAME);
        for (int t = 0; t < market->period_count; t++)
            ASSERT_NEAR(result->areas[area_index(market, "S")].certificate_price[t],
                        owes * 0.95 * 900, 0.005);
    }
}

static void a_limit_that_means_no_limit_changes_nothing(void **state)
{
    const Result *modest = cleared_by(*state, two_areas(*state, 50, 0.25, 1000), METHOD_GAME);
    const Result *vast = cleared_by(*state, two_areas(*state, 50, 0.25, 1e7), METHOD_GAME);
    ASSERT_NEAR(vast->cost, modest->cost, 1);
    assert_true(vast->game.rounds < 3 * modest->game.rounds);
}

static void every_shape_converges_within_its_stated_imbalance(void **state)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        /* Too many units for Cbc, which would only slow the test. */
        Recipe recipe = {100 + shape, (Shape)shape, 3, 165, 60};
        const Result *result =
            cleared_by(*state, market_of(*state, generate_case(&recipe)), METHOD_GAME);
        assert_true(result->game.converged);
        assert_true(result->game.imbalance_mwh <= fmax(1e-3 * result->game.traded_mwh, 1));
        assert_true(result->game.imbalance_mwh < result->game.trace[0].imbalance_mwh);
    }
}

/* Together the areas need part of one spare unit, and each would leave that to the other. */
static void areas_do_not_count_on_power_that_nobody_has(void **state)
{
    const char *bid = "'bid':{'units':[{'id':'base','max_mw':980,'price':300},"
                      "{'id':'spare','min_mw':100,'max_mw':100,'price':600}]}";
    const Market *market = market_with(*state,
                                       "'areas':[{'id':'A','forecast':{'load_mw':900},%s},"
                                       "{'id':'B','forecast':{'load_mw':1090},%s}],"
                                       "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':300}]",
                                       bid, bid);
    assert_string_equal(warning_text(cleared_by(*state, market, METHOD_GAME), "lost_load"), "");
}

static void a_game_out_of_time_says_so(void **state)
{
    const Market *market = two_areas(*state, 50, 0.25, 1000);
    const char *failure =
        game_solve(*state, market, &(Solving){.deadline_s = 0}, with_contracts(*state, market));
    assert_string_equal(failure, "the game ran out of time");
}

typedef struct {
    Solving solving;
    int closing_count, last_rounds;
} Hurry;

/* Time runs out at the first closing in whole plans, which follows that of the mix. */
static void hurry(void *context, const Progress *progress)
{
    Hurry *state = context;
    state->closing_count += strcmp(progress->phase, "closing") == 0;
    state->last_rounds += strcmp(progress->phase, "game") == 0;
    if (state->closing_count == 2)
        state->solving.deadline_s = 0;
}

static void the_game_is_played_on_plans_that_were_found_in_time(void **state)
{
    const Market *market = two_areas(*state, 50, 0.25, 1000);
    Hurry late = {
        .solving = {.deadline_s = INFINITY, .listener = hurry, .listener_context = &late}};
    Result *result = with_contracts(*state, market);
    assert_null(game_solve(*state, market, &late.solving, result));
    assert_true(late.solving.deadline_s == 0 && late.last_rounds > 0);
    assert_true(result->game.converged);
}

/* Holds the game up until its half of the time has gone. */
static void stall(void *context, const Progress *progress)
{
    struct timespec *pause = context;
    if (progress->round == 1) {
        nanosleep(pause, NULL);
        *pause = (struct timespec){0};
    }
}

static void the_fallback_takes_over_and_the_result_says_so(void **state)
{
    const Market *market = two_areas(*state, 50, 0.25, 1000);
    struct timespec pause = {3, 0};
    ClearingOptions options = {.time_limit_s = 6, .listener = stall, .listener_context = &pause};
    Problems problems = {.arena = *state};
    const Result *result = clear_market(*state, market, &options, &problems);
    assert_string_equal(problems_text(&problems), "");
    assert_int_equal(result->method, METHOD_FALLBACK);
    assert_string_equal(result->fallback_reason, "the game ran out of time");
    assert_mentions(warning_text(result, "fallback"), "ran out of time");
    ASSERT_NEAR(result->cost, cleared_by(*state, market, METHOD_GAME)->cost, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_layers_alone_go_from_flat_prices_to_the_equilibrium),
        ARENA_TEST(a_long_trace_is_thinned_and_keeps_both_ends),
        ARENA_TEST(with_nothing_to_sell_the_price_is_what_a_buyer_would_pay),
        ARENA_TEST(a_limit_that_means_no_limit_changes_nothing),
        ARENA_TEST(every_shape_converges_within_its_stated_imbalance),
        ARENA_TEST(areas_do_not_count_on_power_that_nobody_has),
        ARENA_TEST(a_game_out_of_time_says_so),
        ARENA_TEST(the_game_is_played_on_plans_that_were_found_in_time),
        ARENA_TEST(the_fallback_takes_over_and_the_result_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
