/* Hull prices: the duals of the market in mixed plans. */
#ifndef TGCD_CENTRAL_HULL_H
#define TGCD_CENTRAL_HULL_H

#include "formulation/formulation.h"

typedef struct {
    const Formulation *formulation; /* says where the prices are among the duals */
    const double *duals;
    double bound; /* what they prove; -INFINITY if not even one round was done */
    /* The mixed plans: the values of the grid's columns, and a series for each area's units. */
    const double *values;
    double **units_mw;
} Hull;

/* Begins at the prices in `start_duals`, of any formulation. On a small market it finds the least
 * of the exact hull prices, and on a large one the best that bounded work gives. */
Hull hull_find(Arena *arena, const Market *market, const Result *result, const double *start_duals,
               double deadline_s);

#endif
