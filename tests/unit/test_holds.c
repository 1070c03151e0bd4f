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
    const char *load_mw = series_with(*state, 90, 11, 13, 130);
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

/* A lone line that may change every four hours, to a load that rises by 100 MW at `rise`. */
static Board *board_changing_evenly(Arena *arena, int rise, const char *limits)
{
    static const double FLAT_MW[24] = {0};
    const Market *market = market_with(
        arena,
        "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
        "{'id':'s','mw':200,'price':200}]}},{'id':'B','forecast':{'load_mw':[%s]},'bid':{'sell':["
        "{'id':'s','mw':200,'price':500}]}}],"
        "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':200,'hold_hours':4%s}]",
        series_with(arena, 50, rise, 24, 150), limits);
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    line_hold_like(board, &board->lines[0], FLAT_MW);
    return board;
}

/* Makes every shift from the board's plans, and returns the least that one costs. */
static double cheapest_shift(Board *board)
{
    const LineState *tie = &board->lines[0];
    Shifts *shifts = shifts_new(board);
    Position *best = position_save(board);
    double least = INFINITY;
    for (shifts_keep(shifts); shifts_make(shifts, 1); position_restore(board, best)) {
        for (int s = 0; s < tie->stretch_count; s++)
            assert_in_range(tie->stretches[s].length, 4, 7);
        least = smaller(least, board_close(board, CLOSE_WHOLE));
    }
    position_free(best);
    shifts_free(shifts);
    return least;
}

static void shifts_keep_the_hold_and_one_meets_the_load(void **state)
{
    for (int rise = 5; rise < 20; rise += rise % 4 == 3 ? 2 : 1) {
        Board *board = board_changing_evenly(*state, rise, "");
        assert_false(windows_suit(board));
        double least = (24 * 50 + (24 - rise) * 100) * 200;
        ASSERT_NEAR(board_close(board, CLOSE_WHOLE), least + (24 - rise) % 4 * 100 * 300, 0.1);
        ASSERT_NEAR(cheapest_shift(board), least, 0.1);
        board_free(board);
    }
}

/* The flow must be 100 MW from noon, and climbs 20 at a change. Changes at 4, 8 and 12 just do. */
static void changes_that_the_limits_do_not_allow_are_refused(void **state)
{
    const char *limits =
        arena_printf(*state, ",'ramp_mw_per_hour':20,'initial_mw':20,'min_mw':[%s]",
                     series_with(*state, 0, 12, 24, 100));
    Board *board = board_changing_evenly(*state, 12, limits);
    LineState *tie = &board->lines[0];
    assert_false(line_change_in(board, tie, (bool[24]){[5] = true, [12] = true}));
    assert_int_equal(tie->stretches[1].first, 4);
    assert_true(line_change_in(board, tie, (bool[24]){[12] = true, [17] = true}));
    assert_int_equal(tie->stretches[4].first, 17);
    board_free(board);
}

/* 24 numbers that stay at `mw`, but for three drawn ones from `first` on. */
static const char *with_a_peak(Arena *arena, Rng *rng, int mw, int first)
{
    const char *series = arena_printf(arena, "%d", mw);
    for (int t = 1; t < 24; t++)
        series = arena_printf(arena, "%s,%d", series,
                              t >= first && t < first + 3 ? mw + rng_below(rng, 60) : mw);
    return series;
}

/* A and B send what they have to spare, and all three areas have a peak at one time. */
static const Market *shared_peak(Arena *arena, Rng *rng, int first)
{
    const char *loads_mw[3];
    for (int a = 0; a < 3; a++)
        loads_mw[a] = with_a_peak(arena, rng, a < 2 ? 20 : 150, first);
    return market_with(
        arena,
        "'areas':[{'id':'A','forecast':{'load_mw':[%s]},'bid':{'sell':["
        "{'id':'s','mw':120,'price':250}]}},"
        "{'id':'B','forecast':{'load_mw':[%s]},'bid':{'sell':[{'id':'s','mw':120,'price':250}]}},"
        "{'id':'C','forecast':{'load_mw':[%s]},'bid':{'sell':[{'id':'s','mw':200,'price':900}]}}],"
        "'lines':[{'id':'A-C','from':'A','to':'C','max_mw':100,'hold_hours':2},"
        "{'id':'B-C','from':'B','to':'C','max_mw':100,'hold_hours':2}]",
        loads_mw[0], loads_mw[1], loads_mw[2]);
}

static void a_window_finds_the_best_changes_of_all_lines_at_a_peak(void **state)
{
    static const double FLAT_MW[24] = {0};
    Rng rng = {1};
    int saved = 0;
    for (int first = 3; first < 19; first++) {
        const Market *market = shared_peak(*state, &rng, first);
        Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
        for (int l = 0; l < market->line_count; l++)
            line_hold_like(board, &board->lines[l], FLAT_MW);
        assert_true(windows_suit(board));
        double cost = board_close(board, CLOSE_WHOLE);
        if (board_search_windows(board, cost)) {
            saved++;
            cost = board_close(board, CLOSE_WHOLE);
        }
        ASSERT_NEAR(cost, cleared_by(*state, market, METHOD_CENTRAL)->cost, 1e-4 * cost);
        board_free(board);
    }
    assert_true(saved >= 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(lines_that_fill_a_corridor_change_together),
        ARENA_TEST(a_held_line_changes_when_its_area_needs_it),
        ARENA_TEST(a_line_that_chooses_again_sees_the_price_of_lost_load),
        ARENA_TEST(a_held_line_follows_the_green_power_that_is_for_sale),
        ARENA_TEST(a_held_line_follows_the_quota_that_is_owed),
        ARENA_TEST(shifts_keep_the_hold_and_one_meets_the_load),
        ARENA_TEST(changes_that_the_limits_do_not_allow_are_refused),
        ARENA_TEST(a_window_finds_the_best_changes_of_all_lines_at_a_peak),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
