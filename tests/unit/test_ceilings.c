/* What the proof gains where held lines would follow their area's spare power. */
#include <math.h>

#include "../../src/game/proof/ceilings.h"
#include "base/rng.h"
#include "game/closing.h"
#include "game/proof.h"
#include "support/markets.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

/* The bound before the proof, and after it. */
static Range bounds_of(Arena *arena, const Market *market, double wanted)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    assert_true(isfinite(board_close(board, CLOSE_RELAXED)));
    Proof *proof = proof_new(board);
    Range bounds = {.low = proof_bound(proof)};
    proof_extend(proof, wanted, 1e6);
    bounds.high = proof_bound(proof);
    proof_free(proof);
    board_free(board);
    return bounds;
}

/* A's wind saves B 400 a MWh, and drops by 10 MW for one hour. */
static const Market *with_a_lull(Arena *arena, int lost_load_price)
{
    return market_with(arena,
                       "'rules':{'lost_load_price':%d,'energy_price_limits':[0,450]},"
                       "'areas':[{'id':'A','forecast':{'load_mw':50,'renewables_mw':{'w':[%s]}},"
                       "'bid':{}},"
                       "{'id':'B','forecast':{'load_mw':300},'bid':{'sell':["
                       "{'id':'s','mw':500,'price':400}]}}],"
                       "'lines':[{'id':'A-B','from':'A','to':'B','max_mw':400,'hold_hours':2}]",
                       lost_load_price, series_with(arena, 250, 12, 13, 240));
}

static void a_lull_holds_the_line_back_for_a_whole_hold(void **state)
{
    double no_lull = 24 * 100 * 400;
    Range bounds = bounds_of(*state, with_a_lull(*state, 10000), no_lull + 30 * 400);
    ASSERT_NEAR(bounds.low, no_lull + 10 * 400, 1);
    assert_in_range(bounds.high, no_lull + 19 * 400, no_lull + 20 * 400 + 1);
}

static void shedding_through_the_lull_may_be_cheaper(void **state)
{
    double no_lull = 24 * 100 * 400;
    Range bounds = bounds_of(*state, with_a_lull(*state, 600), no_lull + 30 * 400);
    assert_in_range(bounds.high, no_lull + 10 * 400, no_lull + 10 * 600 + 1);
}

static const char *wandering(Arena *arena, Rng *rng, int mw)
{
    const char *text = arena_printf(arena, "%d", mw);
    for (int t = 1; t < 24; t++)
        text = arena_printf(arena, "%s,%d", text, mw += rng_below(rng, 17) - 8);
    return text;
}

static const char *drawn_line(Arena *arena, Rng *rng, const char *from, const char *to)
{
    int hold_hours = rng_below(rng, 4) == 0 ? 1 : 2 + rng_below(rng, 5),
        ramp_mw = 20 + rng_below(rng, 200);
    return arena_printf(arena,
                        "{'id':'%s-%s','from':'%s','to':'%s','max_mw':300,'loss':0.05,"
                        "'hold_hours':%d,'ramp_mw_per_hour':%d}",
                        from, to, from, to, hold_hours, ramp_mw);
}

/* A sends what it can to B, which has to pass some on to C. */
static const Market *drawn_chain(Arena *arena, Rng *rng)
{
    const char *wind = wandering(arena, rng, 350), *load = wandering(arena, rng, 200);
    const char *first = drawn_line(arena, rng, "A", "B"),
               *second = drawn_line(arena, rng, "B", "C");
    return market_with(
        arena,
        "'rules':{'lost_load_price':%d,'energy_price_limits':[0,450]},"
        "'areas':[{'id':'A','forecast':{'load_mw':150,'renewables_mw':{'w':[%s]}},'bid':{"
        "'storage':[{'id':'s','charge_mw':2,'discharge_mw':2,'energy_mwh':20}]}},"
        "{'id':'B','forecast':{'load_mw':[%s]},'bid':{'units':[{'id':'u','max_mw':90,'price':200}]}"
        "},"
        "{'id':'C','forecast':{'load_mw':300},'bid':{'sell':[{'id':'s','mw':400,'price':400}]}}],"
        "'lines':[%s,%s]",
        600 << rng_below(rng, 4), wind, load, first, second);
}

static void ceilings_never_prove_more_than_known_plans_cost(void **state)
{
    Rng rng = {1};
    double gained = 0, at_stake = 0;
    for (int day = 0; day < 12; day++) {
        const Market *market = drawn_chain(*state, &rng);
        double cost = cleared_by(*state, market, METHOD_GAME)->cost;
        Range bounds = bounds_of(*state, market, cost + 1000);
        assert_true(bounds.high <= cost + 1e-5 * cost);
        gained += bounds.high - bounds.low;
        at_stake += cost - bounds.low;
    }
    assert_true(gained > 0.2 * at_stake);
}

static double levied_on(const Market *market, const Result *result, const Levies *levies)
{
    double sum = levies->constant;
    for (int t = 0; t < 24; t++) {
        for (int a = 0; a < market->area_count; a++)
            sum += levies->on_lost_load[a][t] * result->areas[a].lost_load_mw[t];
        for (int l = 0; l < market->line_count; l++) {
            const double *mw = result->lines[l].flow_mw;
            sum += levies->on_flow[l][t] * mw[t] +
                   levies->on_change[l][t] * (t > 0 && mw[t] != mw[t - 1]);
        }
    }
    return sum;
}

/* Each ceiling in turn gets a price of 1, so its levies are the MW by which it is passed. */
static void published_schedules_keep_under_every_ceiling(void **state)
{
    Rng rng = {2};
    int count = 0;
    for (int day = 0; day < 12; day++) {
        const Market *market = drawn_chain(*state, &rng);
        const Result *result = cleared_by(*state, market, METHOD_GAME);
        Board *board = board_new(market, &SOLVING, with_contracts(*state, market), NULL);
        board_close(board, CLOSE_RELAXED);
        board_add_passed_ceilings(board);
        for (int a = 0; a < market->area_count; a++) {
            for (Ceiling *c = board->areas[a].ceilings; c != NULL; c = c->next, count++) {
                c->price = 1;
                assert_true(levied_on(market, result, board_levies(*state, board)) <= 0.01);
                c->price = 0;
            }
        }
        board_free(board);
    }
    assert_true(count > 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_lull_holds_the_line_back_for_a_whole_hold),
        ARENA_TEST(shedding_through_the_lull_may_be_cheaper),
        ARENA_TEST(ceilings_never_prove_more_than_known_plans_cost),
        ARENA_TEST(published_schedules_keep_under_every_ceiling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
