/* The parts of the search for whole plans, on boards set up by hand. */
#include <math.h>

#include "game/closing.h"
#include "game/plans.h"
#include "game/position.h"
#include "game/rounds.h"
#include "support/markets.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

/* Any one of three units can serve the 80 MW; `b` is the cheapest to keep on. All begin on. */
static Board *three_units(Arena *arena)
{
    const Market *market =
        market_with(arena, "'areas':[{'id':'A','forecast':{'load_mw':80},'bid':{'units':["
                           "{'id':'a','max_mw':100,'price':300,'no_load_cost':900},"
                           "{'id':'b','max_mw':100,'price':300,'no_load_cost':500},"
                           "{'id':'c','max_mw':100,'price':300,'no_load_cost':700}]}}]");
    return board_new(market, &SOLVING, with_contracts(arena, market), NULL);
}

static void a_position_brings_back_plans_and_prices(void **state)
{
    Board *board = three_units(*state);
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 24 * (80 * 300 + 2100), 0.1);
    Position *all_on = position_save(board);
    const double *price = board->areas[0].goods[GOOD_ENERGY].own_price;
    ASSERT_NEAR(board_close(board, CLOSE_RELAXED), 24 * 80 * 305, 0.1);
    ASSERT_NEAR(price[7], 305, 1e-3);
    position_restore(board, all_on);
    ASSERT_NEAR(price[7], 300, 1e-3);
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 24 * (80 * 300 + 2100), 0.1);
    position_free(all_on);
    board_free(board);
}

/* Swaps from the board's plans until nothing promises more, and returns the cost then. */
static double swap_to_the_end(Board *board, bool keeps_savings)
{
    double cost = board_close(board, CLOSE_WHOLE);
    Position *best = position_save(board);
    for (int k = 0; k < board->areas[0].kind_count; k++)
        board->areas[0].assets[k].decided = false;
    double bound = board_close(board, CLOSE_RELAXED);
    rounds_note_opening(board);
    position_restore(board, best);
    Swaps *swaps = swaps_new(board, shortlists_new(board), cost, bound);
    swaps_keep(swaps, cost);
    for (int closings = 0; swaps_choose(swaps); closings++) {
        assert_in_range(closings, 0, 5);
        position_restore(board, best);
        swaps_make(swaps);
        double tried = board_close(board, CLOSE_WHOLE);
        if (keeps_savings && tried < cost) {
            cost = tried;
            position_free(best);
            best = position_save(board);
            swaps_keep(swaps, cost);
        } else {
            swaps_reject(swaps, tried);
        }
    }
    swaps_free(swaps);
    position_free(best);
    board_free(board);
    return cost;
}

static void swaps_find_the_cheapest_unit_and_then_stop(void **state)
{
    ASSERT_NEAR(swap_to_the_end(three_units(*state), true), 24 * (80 * 300 + 500), 0.1);
}

/* Either `large` or both small units can serve the 150 MW. */
static const Market *large_or_two_small(Arena *arena, int large_no_load_cost)
{
    return market_with(arena,
                       "'areas':[{'id':'A','forecast':{'load_mw':150},'bid':{'units':["
                       "{'id':'large','max_mw':160,'price':300,'no_load_cost':%d},"
                       "{'id':'s1','max_mw':80,'price':300,'no_load_cost':400},"
                       "{'id':'s2','max_mw':80,'price':300,'no_load_cost':400}]}}]",
                       large_no_load_cost);
}

static void three_units_swap_where_no_two_would_save(void **state)
{
    const Market *market = large_or_two_small(*state, 700);
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    board_adopt(board, cleared_by(*state, large_or_two_small(*state, 900), METHOD_GAME));
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 24 * (150 * 300 + 800), 0.1);
    ASSERT_NEAR(swap_to_the_end(board, true), 24 * (150 * 300 + 700), 0.1);
}

/* The search refuses a saving that sheds load. */
static void a_saving_that_is_refused_is_not_chosen_again(void **state)
{
    ASSERT_NEAR(swap_to_the_end(three_units(*state), false), 24 * (80 * 300 + 2100), 0.1);
}

static void a_bar_is_lifted_once_its_loop_is_idle(void **state)
{
    const Market *market =
        market_with(*state, "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
                            "{'id':'s','mw':100,'price':200}]}},"
                            "{'id':'B','forecast':{'load_mw':50},'bid':{'sell':["
                            "{'id':'s','mw':100,'price':500}]}}],"
                            "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':100,'tariff':10},"
                            "{'id':'B-A','from':'B','to':'A','max_mw':100,'tariff':10}]");
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    board_close(board, CLOSE_WHOLE);
    LineState *tie = &board->lines[line_index(market, "A-B")];
    line_close(board, tie, 3, CLOSED_BY_LOOP);
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 23 * 50 * 210 + 50 * 500, 0.1);
    ASSERT_NEAR(board_keep_rules(board), 24 * 50 * 210, 0.1);
    ASSERT_NEAR(tie->flow_mw[3], 50, 1e-3);
    board_free(board);
}

/* The steps leave a sliver unserved in one hour, for which no start pays. `c` must stay off. */
static void the_cheapest_unit_that_can_spare_load_starts(void **state)
{
    const Market *market = market_with(
        *state,
        "'areas':[{'id':'A','forecast':{'load_mw':[50.1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,"
        "0,0]},'bid':{'sell':[{'id':'s','mw':50,'price':100}],'units':["
        "{'id':'a','max_mw':10,'price':300,'no_load_cost':900000},"
        "{'id':'b','max_mw':10,'price':300,'no_load_cost':500000},"
        "{'id':'c','max_mw':10,'price':300,'no_load_cost':400000,'min_down_hours':3,"
        "'initial':{'on':false,'mw':0,'hours':1}}]}}]");
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    AreaState *area = &board->areas[0];
    for (Asset *kind = area->assets; kind < area->assets + area->kind_count; kind++) {
        kind->groups->count = 0;
        asset_group(kind, &(Schedule){0})->count = 1;
        asset_drop_idle(kind, 0);
    }
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 5000 + 0.1 * market->rules.lost_load_price, 0.1);
    assert_true(board_may_shed_for_a_start(board));
    assert_true(board_start_for_load(board));
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 5000 + 0.1 * 300 + 500000, 0.1);
    assert_false(board_start_for_load(board));
    board_free(board);
}

/* The unit starts for the peak at noon, but gives only 10 MW in its first hour and 10 more in each
 * that follows. 5 MW are beyond it in any case. */
static void a_unit_that_ramps_too_late_starts_sooner(void **state)
{
    const Market *market = market_with(
        *state, "'areas':[{'id':'A','forecast':{'load_mw':[50,50,50,50,50,50,50,50,50,50,50,50,85,"
                "50,50,50,50,50,50,50,50,50,50,50]},'bid':{'sell':[{'id':'s','mw':50,'price':100}],"
                "'units':[{'id':'u','max_mw':30,'price':100,'no_load_cost':500000,"
                "'ramp_up_mw_per_hour':10}]}}]");
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    Result *plans = with_contracts(*state, market);
    plans->areas[0].units[0].on[12] = true;
    board_adopt(board, plans);
    for (int shed_mw = 25; shed_mw >= 5; shed_mw -= 10) {
        board_close(board, CLOSE_WHOLE);
        ASSERT_NEAR(board->areas[0].schedule->lost_load_mw[12], shed_mw, 1e-3);
        assert_int_equal(board_may_shed_for_a_start(board), shed_mw > 5);
        assert_int_equal(board_start_for_load(board), shed_mw > 5);
    }
    board_free(board);
}

/* The line's ramp binds all morning, so its prices are part of the equilibrium. */
/* The line from A is full, and that from C has room. */
static void a_shortage_reaches_as_far_as_lines_have_room(void **state)
{
    const Market *market = market_with(
        *state, "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
                "{'id':'s','mw':100,'price':200}]}},{'id':'B','forecast':{'load_mw':90},'bid':{}},"
                "{'id':'C','forecast':{'load_mw':0},'bid':{'sell':["
                "{'id':'s','mw':20,'price':300}]}}],"
                "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':50},"
                "{'id':'C-B','from':'C','to':'B','max_mw':50}]");
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    board_close(board, CLOSE_WHOLE);
    const bool *in_shortage = areas_in_shortage(*state, board);
    for (int a = 0; a < market->area_count; a++)
        assert_int_equal(in_shortage[a], market->areas[a].id[0] != 'A');
    board_free(board);
}

static void a_copy_stands_where_its_board_does_and_then_goes_its_own_way(void **state)
{
    Board *board = three_units(*state);
    double mixed_cost = board_close(board, CLOSE_BRIEFLY);
    ASSERT_NEAR(mixed_cost, 24 * 80 * 305, 0.1);
    Board *copy = board_copy(board, &SOLVING, with_contracts(*state, board->market));
    ASSERT_NEAR(copy->areas[0].goods[GOOD_ENERGY].own_price[7], 305, 1e-3);
    board_guess_plans(board);
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), 24 * (80 * 300 + 500), 0.1);
    board_free(board);
    ASSERT_NEAR(board_close_further(copy), mixed_cost, 0.1);
    board_free(copy);
}

static void a_copy_keeps_on_what_its_board_does(void **state)
{
    const Market *market = large_or_two_small(*state, 700);
    Result *kept_on = with_contracts(*state, market);
    kept_on->areas[0].units[unit_index(&market->areas[0], "s1")].on[23] = true;
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), kept_on);
    double cost = board_close(board, CLOSE_RELAXED);
    assert_true(cost > 24 * 150 * (300 + 700.0 / 160) + 1);
    Position *mix = position_save(board);
    board_guess_plans(board);
    board_close(board, CLOSE_WHOLE);
    Board *copy = board_copy_at(board, mix, &SOLVING, with_contracts(*state, market));
    ASSERT_NEAR(board_close(copy, CLOSE_RELAXED), cost, 0.1);
    position_free(mix);
    board_free(copy);
    board_free(board);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_position_brings_back_plans_and_prices),
        ARENA_TEST(swaps_find_the_cheapest_unit_and_then_stop),
        ARENA_TEST(three_units_swap_where_no_two_would_save),
        ARENA_TEST(a_saving_that_is_refused_is_not_chosen_again),
        ARENA_TEST(a_bar_is_lifted_once_its_loop_is_idle),
        ARENA_TEST(the_cheapest_unit_that_can_spare_load_starts),
        ARENA_TEST(a_unit_that_ramps_too_late_starts_sooner),
        ARENA_TEST(a_shortage_reaches_as_far_as_lines_have_room),
        ARENA_TEST(a_copy_keeps_on_what_its_board_does),
        ARENA_TEST(a_copy_stands_where_its_board_does_and_then_goes_its_own_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
