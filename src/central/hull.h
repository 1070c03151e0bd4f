/* Hull prices: the duals of the market in mixed plans. */
#ifndef TGCD_CENTRAL_HULL_H
#define TGCD_CENTRAL_HULL_H

#include "model/noon.h"

typedef struct {
    double bound; /* what the prices prove; -INFINITY if not even one round was done */
    /* The mixed plans: a series for each area's units together, and for each line. */
    double **units_mw, **flow_mw;
} Hull;

/* Writes hull prices into the day's result, beginning at those in `start_duals`, of any
 * formulation. On a small market they are the least of the exact ones, and on a large one the best
 * that bounded work gives. */
Hull hull_find(Arena *arena, Day day, const double *start_duals, double deadline_s);

#endif
