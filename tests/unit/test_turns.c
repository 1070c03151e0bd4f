/* How many turns a search takes after its first try. */
#include <math.h>

#include "../../src/game/turns.h"
#include "support/markets.h"

static const double COST = 1e8;

/* Each try ends at `found`, and none helps. */
static int turns_taken(double gap, int unit_count, double relaxed_cost, double found)
{
    Standing standing = {.bound = (1 - gap) * COST, .best.cost = COST};
    Turns turns = {0};
    while (!turns_are_spent(&turns) &&
           turns_earn_another(&turns, &standing, unit_count, relaxed_cost))
        turns_count(&turns, &standing, COST, found, found);
    return turns.count;
}

static void a_wider_gap_and_more_units_earn_more(void **state)
{
    (void)state;
    assert_int_equal(turns_taken(0.0005, 40, INFINITY, 2 * COST), 0);
    assert_int_equal(turns_taken(0.001, 40, INFINITY, 2 * COST), 2);
    assert_int_equal(turns_taken(0.001, 400, INFINITY, 2 * COST), 8);
}

static void swaps_with_holds_relaxed_count_as_one(void **state)
{
    (void)state;
    assert_int_equal(turns_taken(0.001, 40, 0.9999 * COST, 2 * COST), 1);
    assert_int_equal(turns_taken(0.001, 400, 0.9999 * COST, 2 * COST), 7);
}

static void dear_holds_earn_one_at_any_gap(void **state)
{
    (void)state;
    assert_int_equal(turns_taken(0.0005, 40, 0.9999 * COST, 2 * COST), 0);
    assert_int_equal(turns_taken(0.0005, 40, 0.9996 * COST, 2 * COST), 1);
}

static void they_end_sooner_if_tries_find_the_same_plans(void **state)
{
    (void)state;
    assert_int_equal(turns_taken(0.1, 40, INFINITY, 2 * COST), 15);
    assert_int_equal(turns_taken(0.1, 40, INFINITY, COST), 3);
}

static void a_saving_earns_a_fresh_start(void **state)
{
    (void)state;
    Turns turns = {20, 14, 5};
    turns_count(&turns, &(Standing){.bound = 0.9 * COST, .best.cost = 0.99 * COST}, COST, COST,
                0.99 * COST);
    assert_false(turns_are_spent(&turns));
}

static bool tries_alone(double cost, double work, double work_max)
{
    Lane lane = {&(Board){.work = work}, .work_max = work_max};
    return earns_lone_try(&(Standing){COST, -INFINITY, .best.cost = cost}, &lane, work);
}

static void a_poor_first_try_that_leaves_no_work_gets_one_more(void **state)
{
    (void)state;
    assert_true(tries_alone(1.0003 * COST, 1e7, 1e6));
    assert_false(tries_alone(1.0001 * COST, 1e7, 1e6));
    assert_false(tries_alone(1.0003 * COST, 1e5, 1e6));
    assert_false(tries_alone(1.0003 * COST, 1e8, 1e6));
    assert_true(tries_alone(INFINITY, 1e8, 1e6));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wider_gap_and_more_units_earn_more),
        cmocka_unit_test(swaps_with_holds_relaxed_count_as_one),
        cmocka_unit_test(dear_holds_earn_one_at_any_gap),
        cmocka_unit_test(they_end_sooner_if_tries_find_the_same_plans),
        cmocka_unit_test(a_saving_earns_a_fresh_start),
        cmocka_unit_test(a_poor_first_try_that_leaves_no_work_gets_one_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
