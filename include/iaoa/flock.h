/* A population of candidate points, the eagles, and the rule by which a trial replaces one. */
#ifndef TGCD_IAOA_FLOCK_H
#define TGCD_IAOA_FLOCK_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/rng.h"
#include "iaoa/filter.h"

/* Minimise `evaluate` over a box. It is only called on points inside the box. */
typedef struct {
    int dimension;
    const double *low, *high; /* finite, and low <= high */
    Fitness (*evaluate)(void *context, const double *point);
    void *context;
} SearchProblem;

typedef struct {
    double *point;
    Fitness fitness;
} Eagle;

typedef struct {
    const SearchProblem *problem;
    Rng rng;
    int size;
    Eagle *eagles;
    Eagle best;    /* the best point so far, by fitness_better */
    double *trial; /* the point to be tried next */
    Filter filter;
    long evaluations;
} Flock;

/* A flock whose eagles are yet to be placed: any trial replaces them. */
Flock *flock_new(Arena *arena, const SearchProblem *problem, int size, uint64_t seed);

/* Brings the trial inside the box and evaluates it. It replaces `eagle` if it is the better answer
 * or if the filter admits it. True if it is the best so far. */
bool flock_try(Flock *flock, Eagle *eagle);

/* Tries the point that lies at these fractions of the box [61]. */
void flock_place(Flock *flock, Eagle *eagle, const double *fractions);

#endif
