/* The proximal solver: one step by arithmetic, repeated steps against their own duality gap, and
 * a programme in parts against the whole. */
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

enum { WIDE_ROWS = 90, WIDE_COLUMNS = 240, PARTS_MAX = 5 };

typedef struct {
    double price[WIDE_ROWS], mw[WIDE_COLUMNS];
    Convex *parts[PARTS_MAX];
    int part_count;
    RowPlace rows[WIDE_ROWS];
} Split;

static void enter_row(Split *split, Convex *part, int row, double factor)
{
    RowPlace owner = split->rows[row];
    convex_add_entry(
        part, owner.convex == part ? owner.row : convex_borrow_row(part, owner, &split->price[row]),
        factor);
}

/* Takes one step of the seed's programme, dealt out among the parts. With a vast `limit_mw` it has
 * no kinks. */
static ConvexOutcome step_split(Arena *arena, Rng rng, double limit_mw, StepSpec spec, Split *split)
{
    for (int p = 0; p < split->part_count; p++)
        split->parts[p] = convex_new(arena);
    for (int r = 0; r < WIDE_ROWS; r++) {
        Convex *part = split->parts[r % split->part_count];
        double mw = rng_between(&rng, -20, 20), play_mw = r % 4 == 0 ? 0.1 * limit_mw : 0;
        RowSpec row = {&split->price[r], 0, mw - play_mw, mw + play_mw, 10, 2};
        split->rows[r] = (RowPlace){part, convex_add_row(part, &row)};
    }
    for (int c = 0; c < WIDE_COLUMNS; c++) {
        Convex *part = split->parts[c % split->part_count];
        CostStep step = {limit_mw, rng_between(&rng, -50, 50)};
        convex_add_column(part, &(ColumnSpec){&split->mw[c], 1, -limit_mw, limit_mw, &step, 1, 3});
        int row = rng_below(&rng, WIDE_ROWS);
        for (int left = 1 + rng_below(&rng, 7); left > 0; left--) {
            row = (row + 1 + rng_below(&rng, 11)) % WIDE_ROWS;
            enter_row(split, part, row, rng_between(&rng, -1, 1));
        }
    }
    return convex_step_jointly(split->parts, split->part_count, NULL, spec);
}

/* A wrong elimination would only slow the other tests down; here it has no second try. */
static void without_kinks_one_iteration_is_exact(void **state)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        Split split = {.part_count = 1 + (int)seed % PARTS_MAX};
        assert_true(step_split(*state, (Rng){seed}, 1e7, (StepSpec){1e-7, 1e30, 1}, &split).solved);
        Split unmoved = {.part_count = split.part_count};
        assert_false(step_split(*state, (Rng){seed}, 1e7, (StepSpec){1, 1e30, 0}, &unmoved).solved);
    }
}

static void parts_take_the_step_of_the_whole(void **state)
{
    StepSpec spec = {1e-9, 10, 300};
    for (uint64_t seed = 0; seed < 30; seed++) {
        Split whole = {.part_count = 1}, split = {.part_count = 2 + (int)seed % (PARTS_MAX - 1)};
        ConvexOutcome one = step_split(*state, (Rng){seed}, 30, spec, &whole);
        ConvexOutcome many = step_split(*state, (Rng){seed}, 30, spec, &split);
        assert_true(one.solved && many.solved);
        ASSERT_NEAR(many.shortfall_mw, one.shortfall_mw, 1e-6);
        ASSERT_NEAR(many.price_error, one.price_error, 1e-6);
        for (int r = 0; r < WIDE_ROWS; r++)
            ASSERT_NEAR(split.price[r], whole.price[r], 1e-6);
        for (int c = 0; c < WIDE_COLUMNS; c++)
            ASSERT_NEAR(split.mw[c], whole.mw[c], 1e-6);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_step_balances_give_against_stiffness),
        ARENA_TEST(repeated_steps_close_the_duality_gap),
        ARENA_TEST(without_kinks_one_iteration_is_exact),
        ARENA_TEST(parts_take_the_step_of_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
