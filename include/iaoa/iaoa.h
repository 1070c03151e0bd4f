/* The improved Aquila optimiser: a seeded minimiser over a box, with constraints by a filter.
 * Numbers in brackets are equations of doi:10.1038/s41598-024-81133-3. */
#ifndef TGCD_IAOA_IAOA_H
#define TGCD_IAOA_IAOA_H

#include <stdint.h>

#include "iaoa/flock.h"
#include "iaoa/moves.h"

typedef struct {
    int population; /* from 1 to twice SOBOL_POINTS_MAX */
    int iterations; /* each evaluates two points for every eagle */
    uint64_t seed;
    const double *start; /* a point to include in the first population, or NULL */
    DiveTarget dive_target;
} IaoaSettings;

typedef struct {
    Fitness fitness;
    long evaluations;
} IaoaOutcome;

/* Writes the best point found to `best`, which may be the start: the point of least violation, and
 * among those of least objective. The same problem and settings give the same point. */
IaoaOutcome iaoa_minimise(const SearchProblem *problem, const IaoaSettings *settings, double *best);

#endif
