/* The bound by branching: by arithmetic, and against the cost of plans that are known. */
#include <math.h>

#include "base/numbers.h"
#include "game/closing.h"
#include "game/proof.h"
#include "support/markets.h"
#include "verify/ledger.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

/* Either unit can serve 80 MW in the first hour. The mix pays for four fifths of `a` being on. */
static const char LUMPY_AREA[] =
    "{'id':'A','forecast':{'load_mw':[80,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]},"
    "'bid':{'units':[{'id':'a','max_mw':100,'price':300,'no_load_cost':500},"
    "{'id':'b','max_mw':100,'price':300,'no_load_cost':550}]}}";
static const double HULL = 80 * 305, WITHOUT_A = 80 * 305.5, BEST = 80 * 300 + 500;

static Board *mixed_board(Arena *arena, const Market *market)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    assert_true(isfinite(board_close(board, CLOSE_RELAXED)));
    return board;
}

static void splits_raise_the_bound_to_the_best_plans_and_no_further(void **state)
{
    Board *board = mixed_board(*state, market_with(*state, "'areas':[%s]", LUMPY_AREA));
    Proof *proof = proof_new(board);
    proof_extend(proof, BEST, 0);
    ASSERT_NEAR(proof_bound(proof), HULL, 0.1);
    proof_extend(proof, HULL - 1, INFINITY);
    ASSERT_NEAR(proof_bound(proof), HULL, 0.1);
    proof_extend(proof, BEST, 1);
    assert_true(proof_bound(proof) > HULL + 1 && proof_bound(proof) <= WITHOUT_A + 0.1);
    proof_extend(proof, BEST + 1000, INFINITY);
    ASSERT_NEAR(proof_bound(proof), BEST, 0.1);
    proof_free(proof);
    board_free(board);
}

/* The second area trades with nobody, and its hull has no gap. */
static void a_gap_that_is_asked_for_is_proven_across_islands(void **state)
{
    const Market *market = market_with(*state,
                                       "'areas':[%s,{'id':'B','forecast':{'load_mw':1},'bid':{"
                                       "'sell':[{'id':'s','mw':5,'price':100}]}}]",
                                       LUMPY_AREA);
    ClearingOptions options = {.method = METHOD_GAME, .gap = 1e-5};
    const Result *result = clear_market(*state, market, &options, &(Problems){.arena = *state});
    ASSERT_NEAR(result->hull_bound, HULL + 2400, 0.1);
    ASSERT_NEAR(result->cost, BEST + 2400, 0.1);
    ASSERT_NEAR(result->lower_bound, BEST + 2400, 0.3);
    assert_string_equal(warning_text(result, "gap_not_reached"), "");
}

/* A result's cost leaves out the fines that its rounding may be to blame for. */
static double unforgiven_cost(Arena *arena, const Market *market, const Result *result)
{
    const AreaAccount *accounts = area_accounts(arena, market, result);
    double cost = result->cost;
    for (int a = 0; a < market->area_count; a++) {
        Ledger ledger;
        ledger_open(&ledger, market, result, accounts, a);
        cost += ledger_cost(&ledger).forgiven;
    }
    return cost;
}

static void no_bound_is_above_plans_that_are_known(void **state)
{
    int raised_count = 0;
    for (int seed = 0; seed < 8; seed++) {
        Recipe recipe = {seed, SHAPE_MIXED, 2 + seed % 2, 4, 60};
        const Market *market = market_of(*state, generate_case(&recipe));
        double cost = unforgiven_cost(*state, market, cleared_by(*state, market, METHOD_CENTRAL));
        double slack = 2e-5 * larger(fabs(cost), 1e6);
        Board *board = mixed_board(*state, market);
        Proof *proof = proof_new(board);
        double hull = proof_bound(proof);
        proof_extend(proof, cost + 1000 * slack, 2e6);
        assert_true(proof_bound(proof) <= cost + slack);
        raised_count += proof_bound(proof) > hull + slack;
        proof_free(proof);
        board_free(board);
    }
    assert_in_range(raised_count, 3, 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(splits_raise_the_bound_to_the_best_plans_and_no_further),
        ARENA_TEST(a_gap_that_is_asked_for_is_proven_across_islands),
        ARENA_TEST(no_bound_is_above_plans_that_are_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
