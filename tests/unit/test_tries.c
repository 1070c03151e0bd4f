/* Whole tries at plans: which outcome wins, what the small changes find, and the second lane. */
#include <math.h>

#include "../../src/game/contenders.h"
#include "../../src/game/partner.h"
#include "../../src/game/tries.h"
#include "game/closing.h"
#include "support/markets.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

static Outcome shedding(double mwh, double cost, bool for_a_start)
{
    return (Outcome){.shed_mwh = mwh,
                     .last_resorts_cost = 1e4 * mwh,
                     .cost = cost,
                     .sheds_for_a_start = for_a_start};
}

static void assert_wins(Outcome winner, Outcome loser)
{
    assert_true(outcome_is_better(winner, loser));
    assert_false(outcome_is_better(loser, winner));
}

static void less_shed_load_wins_unless_both_shed_and_no_start_is_at_stake(void **state)
{
    (void)state;
    assert_wins(shedding(0, 9e6, false), shedding(1, 1e6, false));
    assert_wins(shedding(1, 9e6, false), shedding(2, 1e6, true));
    assert_wins(shedding(2, 1e6, false), shedding(1, 9e6, false));
    assert_wins(shedding(2, 9e6, true), NO_OUTCOME);
}

/* B's load can all come over the held line at 100, if that changes when the load does. */
static const Market *line_or_unit(Arena *arena, const char *load_mw, const char *unit)
{
    return market_with(arena,
                       "'rules':{'spill_price':9000},'areas':[{'id':'A','forecast':{'load_mw':0},"
                       "'bid':{'sell':[{'id':'s','mw':200,'price':100}]}},"
                       "{'id':'B','forecast':{'load_mw':[%s]},'bid':{'units':[{'id':'u',%s}]}}],"
                       "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':200,'hold_hours':6}]",
                       load_mw, unit);
}

/* B's unit runs from `first` to before `end`, and the line may change only every six hours. */
static void adopt_plans(Arena *arena, Board *board, int first, int end)
{
    Result *plans = with_contracts(arena, board->market);
    for (int t = first; t < end; t++)
        plans->areas[area_index(board->market, "B")].units[0].on[t] = true;
    board_adopt(board, plans);
}

static Outcome improved(Arena *arena, const Market *market, int first, int end, bool relaxes_holds)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    Standing standing = {board_close(board, CLOSE_RELAXED), -INFINITY, 0, NO_OUTCOME};
    Lane lane = lane_begin(board, 1);
    lane.work_max = INFINITY;
    lane.has_swapped = !relaxes_holds;
    adopt_plans(arena, board, first, end);
    Outcome found = try_plans(&lane, &standing);
    assert_true(relaxes_holds ? lane.relaxed_cost <= found.cost + 0.1 : isinf(lane.relaxed_cost));
    position_free(found.position);
    lane_end(&lane);
    board_free(board);
    return found;
}

/* While the unit runs, the line gains nothing by other change periods; without them, it must run.
 */
static void a_swap_that_needs_other_change_periods_is_made_with_holds_relaxed(void **state)
{
    const Market *market = line_or_unit(*state, series_with(*state, 50, 8, 16, 150),
                                        "'min_mw':100,'max_mw':100,'price':300,'min_up_hours':8");
    double by_line = (24 * 50 + 8 * 100) * 100;
    ASSERT_NEAR(improved(*state, market, 8, 16, false).cost, by_line + 8 * 100 * 200, 0.1);
    ASSERT_NEAR(improved(*state, market, 8, 16, true).cost, by_line, 0.1);
}

static void a_swap_may_shed_a_sliver_that_retiming_then_spares(void **state)
{
    const Market *market = line_or_unit(*state, series_with(*state, 50, 11, 18, 50.1),
                                        "'max_mw':10,'price':100,'start_cost':50000");
    Outcome found = improved(*state, market, 11, 12, false);
    assert_false(outcome_sheds(found));
    ASSERT_NEAR(found.cost, (24 * 50 + 7 * 0.1) * 100, 0.1);
}

/* With its hold relaxed, the line could serve a peak of two hours. Held, it cannot. */
static void a_contender_that_holds_leave_short_gets_its_unit_back(void **state)
{
    const Market *market = line_or_unit(*state, series_with(*state, 50, 11, 13, 100),
                                        "'max_mw':50,'price':300,'no_load_cost':1000");
    double by_line = (24 * 50 + 2 * 50) * 100;
    ASSERT_NEAR(improved(*state, market, 10, 14, true).cost, by_line + 2 * (50 * 200 + 1000), 0.1);
}

static void contenders_come_cheapest_first_and_then_by_how_unlike_they_are(void **state)
{
    const Market *market =
        line_or_unit(*state, series_with(*state, 50, 0, 0, 0), "'max_mw':50,'price':300");
    Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
    Contenders *contenders = contenders_new();
    static const int HOURS_ON[] = {1, 0, 12}, COSTS[] = {101, 100, 105}, ORDER[] = {0, 12, 1};
    for (int i = 0; i < COUNT_OF(COSTS); i++) {
        adopt_plans(*state, board, 0, HOURS_ON[i]);
        board_close(board, CLOSE_WHOLE);
        contenders_add(contenders, board, COSTS[i]);
    }
    assert_null(contenders_next(contenders, board, 100));
    for (int i = 0; i < COUNT_OF(ORDER); i++) {
        position_restore(board, contenders_next(contenders, board, 110));
        const bool *plan = board->areas[area_index(market, "B")].assets[0].groups->plan;
        assert_true(!plan[ORDER[i]] && (ORDER[i] == 0 || plan[ORDER[i] - 1]));
    }
    assert_null(contenders_next(contenders, board, 110));
    contenders_free(contenders);
    board_free(board);
}

/* After a first try, makes another in each lane, and returns the partner's cost. Its plans must
 * come to the same on the first lane's board. */
static double partners_cost(Arena *arena, const Market *market, int thread_count)
{
    Solving solving = {.long_workers = workers_new(thread_count), .deadline_s = INFINITY};
    Board *board = board_new(market, &solving, with_contracts(arena, market), NULL);
    Standing standing = {board_close(board, CLOSE_RELAXED), -INFINITY, 0, NO_OUTCOME};
    Lane lane = lane_begin(board, 1);
    lane.work_max = INFINITY;
    standing.best = try_again(&lane, &standing, 0);
    Partner *partner = partner_new(&lane);
    partner_begin(partner, &standing, 2);
    position_free(try_again(&lane, &standing, 1).position);
    Outcome found = partner_await(partner);
    position_restore_plans(board, found.position);
    ASSERT_NEAR(board_close(board, CLOSE_WHOLE), found.cost, 1e-5 * found.cost);
    position_free(found.position);
    position_free(standing.best.position);
    partner_free(partner);
    lane_end(&lane);
    board_free(board);
    workers_free(solving.long_workers);
    return found.cost;
}

static void a_partner_finds_the_same_plans_with_or_without_a_core_of_its_own(void **state)
{
    for (uint64_t seed = 1; seed <= 3; seed++) {
        const Market *market =
            market_of(*state, generate_case(&(Recipe){seed, SHAPE_REALISTIC, 3, 20, 60}));
        assert_true(partners_cost(*state, market, 1) == partners_cost(*state, market, 2));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(less_shed_load_wins_unless_both_shed_and_no_start_is_at_stake),
        ARENA_TEST(a_swap_that_needs_other_change_periods_is_made_with_holds_relaxed),
        ARENA_TEST(a_swap_may_shed_a_sliver_that_retiming_then_spares),
        ARENA_TEST(a_contender_that_holds_leave_short_gets_its_unit_back),
        ARENA_TEST(contenders_come_cheapest_first_and_then_by_how_unlike_they_are),
        ARENA_TEST(a_partner_finds_the_same_plans_with_or_without_a_core_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
