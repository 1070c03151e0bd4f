#include "iaoa/iaoa.h"

#include <assert.h>
#include <string.h>

#include "iaoa/sequences.h"

/* The random walk's range, which halves whenever it has stopped finding better points. */
typedef struct {
    double reach; /* either side of the best point, as a fraction of the box */
    int failures; /* in a row */
} Walk;

/* Alternate eagles come from the Sobol sequence [61] and from the Circle map [57]. */
static void spread_flock(Arena *arena, Flock *flock, const double *start)
{
    int dimension = flock->problem->dimension;
    const SobolAxis *sobol = sobol_new(arena, dimension, &flock->rng);
    double *fractions = ARENA_ARRAY(arena, double, dimension);
    double chaos = rng_unit(&flock->rng);
    for (int i = 0; i < flock->size - (start != NULL); i++) {
        for (int d = 0; d < dimension; d++) {
            if (i % 2 == 1)
                chaos = circle_map_next(chaos);
            fractions[d] = i % 2 == 1 ? chaos : sobol_coordinate(&sobol[d], i / 2);
        }
        flock_place(flock, &flock->eagles[i], fractions);
    }
    if (start != NULL) {
        memcpy(flock->trial, start, dimension * sizeof(double));
        flock_try(flock, &flock->eagles[flock->size - 1]);
    }
}

/* Each eagle tries a point that a random walk around the best one has reached [58-60]. */
static void walk_flock(Flock *flock, Walk *walk, double progress)
{
    const SearchProblem *problem = flock->problem;
    for (int i = 0; i < flock->size; i++) {
        for (int d = 0; d < problem->dimension; d++) {
            double offset = 2 * walk_position(rng_next(&flock->rng), progress) - 1;
            flock->trial[d] =
                flock->best.point[d] + offset * walk->reach * (problem->high[d] - problem->low[d]);
        }
        walk->failures = flock_try(flock, &flock->eagles[i]) ? 0 : walk->failures + 1;
        if (walk->failures == flock->size)
            *walk = (Walk){.reach = walk->reach / 2};
    }
}

IaoaOutcome iaoa_minimise(const SearchProblem *problem, const IaoaSettings *settings, double *best)
{
    assert(settings->population >= 1 && settings->population <= 2 * SOBOL_POINTS_MAX);
    Arena *arena = arena_new();
    Flock *flock = flock_new(arena, problem, settings->population, settings->seed);
    spread_flock(arena, flock, settings->start);
    Hunt *hunt = hunt_new(arena, flock, settings->iterations, settings->dive_target);
    Walk walk = {.reach = 0.5};
    for (int iteration = 1; iteration <= settings->iterations; iteration++) {
        hunt_iterate(hunt, iteration);
        walk_flock(flock, &walk, (double)iteration / settings->iterations);
    }
    memcpy(best, flock->best.point, problem->dimension * sizeof(double));
    IaoaOutcome outcome = {flock->best.fitness, flock->evaluations};
    arena_free(arena);
    return outcome;
}
