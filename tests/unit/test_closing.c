/* The closing: its two ways agree, and it does no more than is asked. */
#include <math.h>

#include "../../src/game/closing/course.h"
#include "support/markets.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

static void closing_again_takes_one_step(void **state)
{
    const Market *market =
        market_with(*state, "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
                            "{'id':'s','mw':200,'price':200}]}},"
                            "{'id':'B','forecast':{'load_mw':150},'bid':{'sell':["
                            "{'id':'s','mw':200,'price':500}]}}],"
                            "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':100,"
                            "'ramp_mw_per_hour':10,'initial_mw':0}]");
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    double cost = board_close(board, CLOSE_WHOLE), work = board->work;
    ASSERT_NEAR(cost, 24 * 150 * 500 - (550 + 14 * 100) * 300, 0.1);
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), cost, 0.1);
    assert_true(board->work - work < 5 * convex_column_count(board->closing));
    board_free(board);
}

static double close_afresh(Arena *arena, const Market *market, Mark mark, double *work)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    double cost = board_close_against(board, mark);
    *work = board->work;
    board_free(board);
    return cost;
}

static void plans_that_are_too_dear_are_closed_least(void **state)
{
    double all_whole_work = 0, all_work = 0;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        const Market *market = market_of(
            *state, generate_case(&(Recipe){seed, SHAPE_REALISTIC, 3, 20, seed % 2 ? 60 : 15}));
        double whole_work = 0, work = 0;
        double cost = close_afresh(*state, market, (Mark){.cost = INFINITY}, &whole_work);
        Mark above = {1.001 * cost, .bound = 0.9 * cost};
        ASSERT_NEAR(close_afresh(*state, market, above, &work), cost, 1e-9 * cost);
        Mark sheds_more = {0.9 * cost, .last_resorts_cost = cost, .bound = 0.8 * cost};
        ASSERT_NEAR(close_afresh(*state, market, sheds_more, &work), cost, 1e-9 * cost);
        assert_true(work == whole_work);
        Mark below = {0.9 * cost, .bound = 0.8 * cost};
        assert_true(close_afresh(*state, market, below, &work) > below.cost);
        all_whole_work += whole_work;
        all_work += work;
    }
    assert_true(all_work < 0.8 * all_whole_work);
}

static Closing open_closing(Arena *arena, const Market *market, Closure closure)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    for (int l = 0; l < market->line_count; l++)
        line_enter_closing(board, &board->lines[l], closure);
    board->closing_step = first_damped_step(board);
    return (Closing){board, closure, .reviews = ARENA_ARRAY(arena, Review, market->area_count)};
}

static double exact_cost(const Closing *closing, ClosingEnd end)
{
    assert_int_equal(end, CLOSING_ENDED);
    assert_true(closing->board->closed_exactly);
    double cost = board_cost(closing->board);
    board_free(closing->board);
    return cost;
}

/* From the opening, by one way alone. */
static double cost_by(Arena *arena, const Market *market, Closure closure, bool pivots)
{
    Closing closing = open_closing(arena, market, closure);
    return exact_cost(&closing,
                      pivots ? closing_pivot(&closing, false) : closing_damp(&closing, false));
}

/* The opening's prices are not near, so the first steps lack outputs and cost too much. */
static void a_step_that_lacks_outputs_rejects_no_plans(void **state)
{
    for (uint64_t seed = 1; seed <= 6; seed++) {
        const Market *market =
            market_of(*state, generate_case(&(Recipe){seed, SHAPE_REALISTIC, 3, 20, 60}));
        double cost = cost_by(*state, market, CLOSE_WHOLE, true);
        Closing closing = open_closing(*state, market, CLOSE_WHOLE);
        closing.mark = &(Mark){cost + 1e-6 * fabs(cost), .bound = cost - fabs(cost)};
        ASSERT_NEAR(exact_cost(&closing, closing_pivot(&closing, true)), cost, 1e-9 * fabs(cost));
    }
}

static void pivots_and_damped_steps_come_to_the_same_cost(void **state)
{
    for (uint64_t seed = 1; seed <= 12; seed++) {
        const Market *market =
            market_of(*state, generate_case(&(Recipe){seed, SHAPE_REALISTIC, 3, 20, 60}));
        Closure closure = seed % 3 == 0 ? CLOSE_WHOLE : CLOSE_MIXED;
        double damped = cost_by(*state, market, closure, false);
        ASSERT_NEAR(cost_by(*state, market, closure, true), damped, 1e-6 * fabs(damped));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(closing_again_takes_one_step),
        ARENA_TEST(plans_that_are_too_dear_are_closed_least),
        ARENA_TEST(a_step_that_lacks_outputs_rejects_no_plans),
        ARENA_TEST(pivots_and_damped_steps_come_to_the_same_cost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
