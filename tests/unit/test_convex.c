/* The proximal solver: one step by arithmetic, and repeated steps against their own duality gap. */
#include <math.h>

#include "base/rng.h"
#include "convex/convex.h"
#include "support/markets.h"

static void a_step_balances_give_against_stiffness(void **state)
{
    Convex *convex = convex_new(*state);
    double price = 0, mw = 10;
    int row = convex_add_row(convex, &(RowSpec){&price, 30, 100, 100, 0.5, 0});
    convex_add_column(convex, &(ColumnSpec){&mw, 2, 0, 80, &(CostStep){80, 20}, 1, 1});
    convex_add_entry(convex, row, 1);
    /* mw = 10 + (price - 20), and price = 30 + 0.5 x (100 - 2 mw). */
    assert_true(convex_step(convex, (StepSpec){1e-9, 1, 50}).solved);
    ASSERT_NEAR(price, 45, 1e-7);
    ASSERT_NEAR(mw, 35, 1e-7);
    ASSERT_NEAR(convex_shortfall_mw(convex, row), 30, 1e-7);
    ASSERT_NEAR(convex_cost(convex), 2 * 35 * 20, 1e-5);
}

enum { ROWS = 12, COLUMNS = 30, STEPS = 3 };

typedef struct {
    double price[ROWS], mw[COLUMNS];
} Point;

/* The same programme for the same seed; some point inside the columns' limits meets its rows. */
static void build(Convex *convex, Rng rng, Point *point, double boldness)
{
    double factors[COLUMNS][ROWS] = {0}, sum_mw[ROWS] = {0};
    for (int c = 0; c < COLUMNS; c++) {
        double mw = rng_between(&rng, 10, 90);
        for (int left = 1 + rng_below(&rng, 6); left > 0; left--)
            factors[c][rng_below(&rng, ROWS)] = rng_between(&rng, -1, 1);
        for (int r = 0; r < ROWS; r++)
            sum_mw[r] += factors[c][r] * mw;
    }
    convex_clear(convex);
    for (int r = 0; r < ROWS; r++) {
        double play_mw = r % 3 == 0 ? 20 : 0;
        convex_add_row(convex, &(RowSpec){&point->price[r], point->price[r], sum_mw[r] - play_mw,
                                          sum_mw[r] + play_mw, boldness, boldness});
    }
    for (int c = 0; c < COLUMNS; c++) {
        double price = rng_between(&rng, -50, 50);
        CostStep steps[STEPS] = {{30, price}, {60, price + 5}, {100, price + 20}};
        convex_add_column(convex, &(ColumnSpec){&point->mw[c], 1, 5, 95, steps, STEPS, boldness});
        for (int r = 0; r < ROWS; r++)
            convex_add_entry(convex, r, factors[c][r]);
    }
}

static void repeated_steps_close_the_duality_gap(void **state)
{
    Convex *convex = convex_new(*state);
    for (uint64_t seed = 0; seed < 50; seed++) {
        Point point = {0};
        ConvexOutcome outcome = {0};
        for (int step = 0; step < 12; step++) {
            build(convex, (Rng){seed}, &point, exp2(step));
            outcome = convex_step(convex, (StepSpec){1e-7, 10, 300});
            assert_true(outcome.solved);
        }
        ASSERT_NEAR(outcome.shortfall_mw, 0, 1e-5);
        double cost = convex_cost(convex);
        build(convex, (Rng){seed}, &point, 1);
        ASSERT_NEAR(convex_bound(convex), cost, 1e-2);
        point.price[1] += 3;
        build(convex, (Rng){seed}, &point, 1);
        assert_true(convex_bound(convex) < cost - 1e-2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_step_balances_give_against_stiffness),
        ARENA_TEST(repeated_steps_close_the_duality_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
