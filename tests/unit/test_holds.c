/* The periods in which held lines choose to change, on boards set up by hand. */
#include <math.h>

#include "game/closing.h"
#include "game/plans.h"
#include "support/markets.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

/* 24 numbers from `low` to below `high`. */
static const char *wandering(Arena *arena, Rng *rng, int low, int high)
{
    const char *series = arena_printf(arena, "%d", low);
    for (int t = 1; t < 24; t++)
        series = arena_printf(arena, "%s,%d", series, low + rng_below(rng, high - low));
    return series;
}

/* A-C must follow a minimum that wanders, and the cheaper B-C fills the rest of the corridor. */
static const Market *shared_corridor(Arena *arena, Rng *rng)
{
    return market_with(
        arena,
        "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
        "{'id':'s','mw':200,'price':250}]}},"
        "{'id':'B','forecast':{'load_mw':0},'bid':{'sell':[{'id':'s','mw':200,'price':200}]}},"
        "{'id':'C','forecast':{'load_mw':150},'bid':{'sell':[{'id':'s','mw':200,'price':500}]}}],"
        "'lines':[{'id':'A-C','from':'A','to':'C','max_mw':100,'hold_hours':3,'min_mw':[%s]},"
        "{'id':'B-C','from':'B','to':'C','max_mw':100,'hold_hours':3}],"
        "'corridors':[{'id':'in','lines':{'A-C':1,'B-C':1},'max_mw':100}]",
        wandering(arena, rng, 0, 60));
}

static void lines_that_fill_a_corridor_change_together(void **state)
{
    Rng rng = {1};
    for (int day = 0; day < 10; day++) {
        const Market *market = shared_corridor(*state, &rng);
        Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
        board_close(board, CLOSE_RELAXED);
        assert_true(board_choose_holds(board, NULL));
        board_close(board, CLOSE_WHOLE);
        for (int t = 0; t < market->period_count; t++)
            ASSERT_NEAR(board->lines[0].flow_mw[t] + board->lines[1].flow_mw[t], 100, 1e-3);
        board_free(board);
    }
}

/* B has nothing but the line and a step of 40 MW, and its load rises by 100 MW within an hour.
 * Only a change in that very hour serves all load and spills nothing. */
static void a_held_line_changes_when_its_area_needs_it(void **state)
{
    for (int rise = 4; rise <= 20; rise++) {
        const char *load_mw = "50";
        for (int t = 1; t < 24; t++)
            load_mw = arena_printf(*state, "%s,%d", load_mw, t < rise ? 50 + t % 3 : 150 + t % 5);
        const Market *market = market_with(
            *state,
            "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
            "{'id':'s','mw':200,'price':200}]}},"
            "{'id':'B','forecast':{'load_mw':[%s]},'bid':{'sell':[{'id':'s','mw':40,'price':210}]}}"
            "],'lines':[{'id':'A-B','from':'A','to':'B','max_mw':200,'hold_hours':4}]",
            load_mw);
        Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
        board_close(board, CLOSE_RELAXED);
        assert_true(board_choose_holds(board, NULL));
        board_close(board, CLOSE_WHOLE);
        ASSERT_NEAR(board_last_resorts_cost(board), 0, 1e-3);
        assert_true(board->lines[0].flow_mw[rise] > board->lines[0].flow_mw[rise - 1] + 50);
        board_free(board);
    }
}

/* B's peak of two hours lies across a change, so the dear line runs for two holds to serve it. One
 * would do; shedding the peak seems cheaper still unless its full price is seen. */
static void a_line_that_chooses_again_sees_the_price_of_lost_load(void **state)
{
    const char *load_mw = "90";
    for (int t = 1; t < 24; t++)
        load_mw = arena_printf(*state, "%s,%d", load_mw, t == 11 || t == 12 ? 130 : 90);
    const Market *market = market_with(
        *state,
        "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
        "{'id':'s','mw':40,'price':1000}]}},"
        "{'id':'B','forecast':{'load_mw':[%s]},'bid':{'sell':[{'id':'s','mw':100,'price':100}]}}"
        "],'lines':[{'id':'A-B','from':'A','to':'B','max_mw':40,'hold_hours':6}]",
        load_mw);
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    double at_home = (22 * 90 + 2 * 130) * 100, a_hold = 6 * 30 * 900;
    line_hold_like(board, &board->lines[0], arena_filled(*state, 24, 0));
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), at_home + 2 * a_hold, 0.1);
    assert_true(board_choose_holds(board, board_all_areas(*state, board)));
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), at_home + a_hold, 0.1);
    board_free(board);
}

/* Energy costs 100 more in A than in B, so the line flows only for the certificates. */
static const Market *certificate_trade(Arena *arena, const char *green_mw, const char *load_mw)
{
    return market_with(
        arena,
        "'areas':[{'id':'A','forecast':{'load_mw':500,'renewables_mw':{'wind':[%s]}},"
        "'bid':{'sell':[{'id':'s','mw':900,'price':400}]}},"
        "{'id':'B','quota':{'share':0.5,'penalty':900,'matching':'period'},"
        "'forecast':{'load_mw':[%s]},'bid':{'sell':[{'id':'s','mw':900,'price':300}]}}],"
        "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':100,'hold_hours':3}]",
        green_mw, load_mw);
}

static void assert_holds_are_the_best(Arena *arena, const Market *market)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    board_close(board, CLOSE_RELAXED);
    assert_true(board_choose_holds(board, NULL));
    double least = cleared_by(arena, market, METHOD_CENTRAL)->cost;
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), least, 1e-4 * least);
    board_free(board);
}

static void a_held_line_follows_the_green_power_that_is_for_sale(void **state)
{
    Rng rng = {1};
    for (int day = 0; day < 5; day++)
        assert_holds_are_the_best(*state, certificate_trade(*state, wandering(*state, &rng, 40, 80),
                                                            wandering(*state, &rng, 400, 800)));
}

static void a_held_line_follows_the_quota_that_is_owed(void **state)
{
    Rng rng = {1};
    for (int day = 0; day < 5; day++)
        assert_holds_are_the_best(*state,
                                  certificate_trade(*state, wandering(*state, &rng, 200, 400),
                                                    wandering(*state, &rng, 90, 180)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(lines_that_fill_a_corridor_change_together),
        ARENA_TEST(a_held_line_changes_when_its_area_needs_it),
        ARENA_TEST(a_line_that_chooses_again_sees_the_price_of_lost_load),
        ARENA_TEST(a_held_line_follows_the_green_power_that_is_for_sale),
        ARENA_TEST(a_held_line_follows_the_quota_that_is_owed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
