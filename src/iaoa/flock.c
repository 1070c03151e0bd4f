#include "iaoa/flock.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

static const Fitness WORST = {INFINITY, INFINITY};

static Eagle unplaced_eagle(Arena *arena, const SearchProblem *problem)
{
    return (Eagle){arena_copy(arena, problem->low, problem->dimension, sizeof(double)), WORST};
}

Flock *flock_new(Arena *arena, const SearchProblem *problem, int size, uint64_t seed)
{
    Flock *flock = ARENA_ARRAY(arena, Flock, 1);
    *flock = (Flock){.problem = problem,
                     .rng = {seed},
                     .size = size,
                     .eagles = ARENA_ARRAY(arena, Eagle, size),
                     .best = unplaced_eagle(arena, problem),
                     .trial = ARENA_ARRAY(arena, double, problem->dimension)};
    for (int i = 0; i < size; i++)
        flock->eagles[i] = unplaced_eagle(arena, problem);
    return flock;
}

static Fitness evaluate_trial(Flock *flock)
{
    const SearchProblem *problem = flock->problem;
    for (int d = 0; d < problem->dimension; d++)
        flock->trial[d] = clamp(flock->trial[d], problem->low[d], problem->high[d]);
    flock->evaluations++;
    Fitness fitness = problem->evaluate(problem->context, flock->trial);
    return isnan(fitness.objective) || isnan(fitness.violation) ? WORST : fitness;
}

static void move_to_trial(const Flock *flock, Eagle *eagle, Fitness fitness)
{
    memcpy(eagle->point, flock->trial, flock->problem->dimension * sizeof(double));
    eagle->fitness = fitness;
}

bool flock_try(Flock *flock, Eagle *eagle)
{
    Fitness fitness = evaluate_trial(flock);
    if (filter_admit(&flock->filter, fitness) || fitness_better(fitness, eagle->fitness))
        move_to_trial(flock, eagle, fitness);
    if (!fitness_better(fitness, flock->best.fitness))
        return false;
    move_to_trial(flock, &flock->best, fitness);
    return true;
}

void flock_place(Flock *flock, Eagle *eagle, const double *fractions)
{
    const SearchProblem *problem = flock->problem;
    for (int d = 0; d < problem->dimension; d++)
        flock->trial[d] = problem->low[d] + fractions[d] * (problem->high[d] - problem->low[d]);
    flock_try(flock, eagle);
}
