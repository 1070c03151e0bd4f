#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/numbers.h"
#include "iaoa/iaoa.h"
#include "iaoa/sequences.h"

enum { DIMENSION = 4 };

static const double LOW[DIMENSION] = {10, -500, 0, 7};
static const double HIGH[DIMENSION] = {90, -100, 1, 7};
static const double BOWL_CENTRE[DIMENSION] = {31, -420, 0.8, 7};

/* Counts its calls in the context, and fails the test if called outside the box. */
static Fitness bowl(void *context, const double *point)
{
    ++*(long *)context;
    Fitness fitness = {0};
    for (int d = 0; d < DIMENSION; d++) {
        assert_true(point[d] >= LOW[d] && point[d] <= HIGH[d]);
        fitness.objective += pow((point[d] - BOWL_CENTRE[d]) / larger(HIGH[d] - LOW[d], 1), 2);
    }
    return fitness;
}

static IaoaOutcome search_bowl(IaoaSettings settings, double *best)
{
    long calls = 0;
    SearchProblem problem = {DIMENSION, LOW, HIGH, bowl, &calls};
    IaoaOutcome outcome = iaoa_minimise(&problem, &settings, best);
    assert_int_equal(outcome.evaluations, calls);
    assert_int_equal(calls, settings.population * (1 + 2 * settings.iterations));
    assert_true(bowl(&calls, best).objective == outcome.fitness.objective);
    return outcome;
}

static IaoaOutcome search_plane(Fitness (*evaluate)(void *, const double *), uint64_t seed,
                                double *best)
{
    SearchProblem problem = {2, (double[]){-5, -5}, (double[]){5, 5}, evaluate, NULL};
    IaoaSettings settings = {.population = 30, .iterations = 60, .seed = seed};
    return iaoa_minimise(&problem, &settings, best);
}

static void finds_a_minimum_away_from_the_origin(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 10; seed++) {
        double best[DIMENSION];
        DiveTarget target = seed % 2 ? DIVE_TO_FLOCK_MEAN : DIVE_TO_OWN_MEAN;
        IaoaOutcome outcome = search_bowl((IaoaSettings){20, 60, seed, NULL, target}, best);
        assert_true(outcome.fitness.objective < 1e-10);
    }
}

static void the_seed_decides_the_answer(void **state)
{
    (void)state;
    double first[DIMENSION];
    double again[DIMENSION];
    double other[DIMENSION];
    search_bowl((IaoaSettings){.population = 8, .iterations = 5, .seed = 1}, first);
    search_bowl((IaoaSettings){.population = 8, .iterations = 5, .seed = 1}, again);
    search_bowl((IaoaSettings){.population = 8, .iterations = 5, .seed = 2}, other);
    assert_memory_equal(first, again, sizeof first);
    assert_memory_not_equal(first, other, sizeof first);
}

static void never_ends_worse_than_its_start(void **state)
{
    (void)state;
    for (int iterations = 0; iterations < 3; iterations++) {
        double best[DIMENSION];
        search_bowl((IaoaSettings){.population = 1, .iterations = iterations, .start = BOWL_CENTRE},
                    best);
        assert_memory_equal(best, BOWL_CENTRE, sizeof best);
    }
}

/* The least x + y on a unit disc around (3, -2), which is 3% of the box. */
static Fitness slope_on_a_disc(void *context, const double *point)
{
    (void)context;
    return (Fitness){point[0] + point[1], larger(hypot(point[0] - 3, point[1] + 2) - 1, 0)};
}

static void keeps_to_a_constraint(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 10; seed++) {
        double best[2];
        Fitness found = search_plane(slope_on_a_disc, seed, best).fitness;
        assert_true(found.violation == 0);
        assert_true(fabs(found.objective - (1 - sqrt(2))) < 0.01);
    }
}

/* Asks for x >= 8 in a box that ends at 5, and is undefined where y is negative. */
static Fitness out_of_reach(void *context, const double *point)
{
    (void)context;
    return (Fitness){point[0] + sqrt(point[1]), 8 - point[0]};
}

static void reports_the_least_violation_and_passes_over_nan(void **state)
{
    (void)state;
    double best[2];
    assert_true(search_plane(out_of_reach, 3, best).fitness.violation == 3);
    assert_true(best[0] == 5 && best[1] >= 0 && best[1] < 0.01);
}

static void the_filter_admits_only_undominated_pairs(void **state)
{
    (void)state;
    Filter filter = {0};
    assert_true(filter_admit(&filter, (Fitness){5, 0}));
    assert_true(filter_admit(&filter, (Fitness){3, 2}));
    assert_false(filter_admit(&filter, (Fitness){4, 2}));
    assert_false(filter_admit(&filter, (Fitness){5, 0}));
    assert_int_equal(filter.count, 2);
    assert_true(filter_admit(&filter, (Fitness){3, 0}));
    assert_int_equal(filter.count, 1);
}

static void a_full_filter_keeps_the_least_violations(void **state)
{
    (void)state;
    Filter filter = {0};
    for (int violation = 2 * FILTER_ENTRIES_MAX; violation > 0; violation--)
        assert_true(filter_admit(&filter, (Fitness){-violation, violation}));
    assert_false(filter_admit(&filter, (Fitness){-1000, 1000}));
    assert_int_equal(filter.count, FILTER_ENTRIES_MAX);
    for (int i = 0; i < filter.count; i++)
        assert_true(filter.entries[i].violation <= FILTER_ENTRIES_MAX);
}

static void assert_one_point_a_cell(const SobolAxis *x, int columns, const SobolAxis *y, int rows)
{
    bool taken[SOBOL_POINTS_MAX] = {0};
    for (int i = 0; i < columns * rows; i++) {
        int cell = (int)(sobol_coordinate(x, i) * columns) * rows;
        cell += (int)(sobol_coordinate(y, i) * rows);
        assert_false(taken[cell]);
        taken[cell] = true;
    }
}

static void sobol_points_are_evenly_spread(void **state)
{
    (void)state;
    Arena *arena = arena_new();
    const SobolAxis *axes = sobol_new(arena, 300, &(Rng){7});
    for (int d = 0; d < 300; d++) {
        assert_one_point_a_cell(&axes[d], 16, &axes[0], 1);
        assert_one_point_a_cell(&axes[d], SOBOL_POINTS_MAX, &axes[0], 1);
    }
    for (int columns = 1; columns <= SOBOL_POINTS_MAX; columns *= 2)
        assert_one_point_a_cell(&axes[0], columns, &axes[1], SOBOL_POINTS_MAX / columns);
    arena_free(arena);
}

static void the_circle_map_follows_its_formula(void **state)
{
    (void)state;
    assert_true(fabs(circle_map_next(0.25) - (0.45 - 0.25 / M_PI)) < 1e-12);
    assert_true(fabs(circle_map_next(0.75) - (0.95 + 0.25 / M_PI - 1)) < 1e-12);
}

static void a_walk_is_measured_against_its_own_span(void **state)
{
    (void)state;
    const uint64_t up_then_down = 0xffffffffU;
    assert_true(walk_position(up_then_down, 0) == 1.0 / 32);
    assert_true(walk_position(up_then_down, 0.5) == 1);
    assert_true(walk_position(up_then_down, 1) == 0);
    assert_true(walk_position(0, 0.5) == 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_a_minimum_away_from_the_origin),
        cmocka_unit_test(the_seed_decides_the_answer),
        cmocka_unit_test(never_ends_worse_than_its_start),
        cmocka_unit_test(keeps_to_a_constraint),
        cmocka_unit_test(reports_the_least_violation_and_passes_over_nan),
        cmocka_unit_test(the_filter_admits_only_undominated_pairs),
        cmocka_unit_test(a_full_filter_keeps_the_least_violations),
        cmocka_unit_test(sobol_points_are_evenly_spread),
        cmocka_unit_test(the_circle_map_follows_its_formula),
        cmocka_unit_test(a_walk_is_measured_against_its_own_span),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
