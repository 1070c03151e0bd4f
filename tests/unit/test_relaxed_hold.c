/* A relaxed hold against the exact mix of held schedules. */
#include <math.h>
#include <stdlib.h>

#include "base/rng.h"
#include "game/closing.h"
#include "support/markets.h"

static const Solving SOLVING = {.deadline_s = INFINITY};

static const char *series_of(Arena *arena, const int *mw)
{
    const char *text = arena_printf(arena, "%d", mw[0]);
    for (int t = 1; t < 24; t++)
        text = arena_printf(arena, "%s,%d", text, mw[t]);
    return text;
}

/* Each MW sent costs 300 in one way, and saves as much in the other. */
static const Market *one_line(Arena *arena, bool pays, const char *limits)
{
    return market_with(arena,
                       "'areas':[{'id':'A','forecast':{'load_mw':0},'bid':{'sell':["
                       "{'id':'s','mw':500,'price':%d}]}},"
                       "{'id':'B','forecast':{'load_mw':300},'bid':{'sell':["
                       "{'id':'s','mw':500,'price':400}]}}],"
                       "'lines':[{'id':'A-B','from':'A','to':'B',%s}]",
                       pays ? 100 : 700, limits);
}

static double cost_of(Arena *arena, const Market *market, Closure closure)
{
    Board *board = board_new(market, &SOLVING, with_contracts(arena, market), NULL);
    double cost = board_close(board, CLOSE_RELAXED);
    cost = closure == CLOSE_RELAXED ? cost : board_close(board, closure);
    board_free(board);
    return cost;
}

/* A limit that is 10 MW tighter for one hour holds the flow back for a whole hold. */
static void a_flow_cannot_hug_either_limit(void **state)
{
    int low_mw[24] = {[12] = 10}, high_mw[24];
    for (int t = 0; t < 24; t++)
        high_mw[t] = 200 - low_mw[t];
    const char *floored = arena_printf(*state, "'hold_hours':2,'max_mw':200,'min_mw':[%s]",
                                       series_of(*state, low_mw));
    const char *capped =
        arena_printf(*state, "'hold_hours':2,'max_mw':[%s]", series_of(*state, high_mw));
    double alone = 24 * 300 * 400;
    ASSERT_NEAR(cost_of(*state, one_line(*state, false, floored), CLOSE_RELAXED),
                alone + 2 * 10 * 300, 0.1);
    ASSERT_NEAR(cost_of(*state, one_line(*state, true, capped), CLOSE_RELAXED),
                alone - (24 * 200 - 2 * 10) * 300, 0.1);
}

/* The limits wander by a few MW an hour, as contracts do that follow a load. */
static void it_costs_no_more_than_the_mix_and_little_less(void **state)
{
    Rng rng = {1};
    double lacking = 0, at_stake = 0;
    for (int day = 0; day < 20; day++) {
        int low_mw[24] = {50}, high_mw[24] = {200};
        for (int t = 1; t < 24; t++) {
            low_mw[t] = abs(low_mw[t - 1] + rng_below(&rng, 11) - 5);
            high_mw[t] = high_mw[t - 1] + rng_below(&rng, 11) - 5;
        }
        const char *limits = arena_printf(*state, "'min_mw':[%s],'max_mw':[%s]",
                                          series_of(*state, low_mw), series_of(*state, high_mw));
        const char *held = arena_printf(*state, "%s,'hold_hours':%d,'ramp_mw_per_hour':%d", limits,
                                        2 + rng_below(&rng, 5), 40 + rng_below(&rng, 60));
        const Market *market = one_line(*state, day % 2, held);
        double mixed = cost_of(*state, market, CLOSE_MIXED);
        double relaxed = cost_of(*state, market, CLOSE_RELAXED);
        assert_true(relaxed <= mixed + 0.1);
        lacking += mixed - relaxed;
        at_stake += mixed - cost_of(*state, one_line(*state, day % 2, limits), CLOSE_RELAXED);
    }
    assert_true(lacking < 0.2 * at_stake);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_flow_cannot_hug_either_limit),
        ARENA_TEST(it_costs_no_more_than_the_mix_and_little_less),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
