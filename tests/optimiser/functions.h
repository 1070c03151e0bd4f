/* The 15 classic test functions, in place or with their optimum moved. */
#ifndef TGCD_TESTS_OPTIMISER_FUNCTIONS_H
#define TGCD_TESTS_OPTIMISER_FUNCTIONS_H

#include <stdbool.h>

#include "base/rng.h"
#include "iaoa/flock.h"

enum { FUNCTION_COUNT = 15, DIMENSION_MAX = 30 };

typedef struct {
    const char *name;
    double (*value)(const double *x, int dimension);
    int dimension;
    double bound; /* the box is -bound to bound on every axis */
    double least;
    double noise; /* the width of the uniform noise added to each evaluation */
} TestFunction;

/* One run's copy of a function. */
typedef struct {
    const TestFunction *function;
    double shift[DIMENSION_MAX], low[DIMENSION_MAX], high[DIMENSION_MAX];
    Rng rng;
    long evaluations;
} Landscape;

extern const TestFunction TEST_FUNCTIONS[FUNCTION_COUNT];

/* Fills `landscape` and returns the problem of minimising it. A shifted copy has the function and
 * its box moved together, along each axis by its own draw of up to 40% of the bound: the problem
 * is the same, and only the origin lies elsewhere. */
SearchProblem landscape_open(Landscape *landscape, const TestFunction *function, bool shifted,
                             uint64_t seed);

#endif
