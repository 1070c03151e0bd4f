/* The dual of one step: concave, and piecewise quadratic in the rows' prices. */
#ifndef TGCD_CONVEX_ASCENT_H
#define TGCD_CONVEX_ASCENT_H

#include "layout.h"

/* Rows whose prices move together, while all others stand still. */
typedef struct {
    Part **parts; /* those that hold the rows, and then any others whose columns enter them */
    int holding_count, count;
    int row_count;
} Zone;

/* One line search serves all of a zone's rows. The more there are, the likelier that one leaps and
 * cuts it short for the rest, and that the last few hold up the end. This is 1 for a small zone; a
 * larger one's prices reach that many times less far, and its tolerance is coarser. */
double ascent_crowding(int row_count);

/* The largest among the part's rows. */
double ascent_gradient_mw(Convex *convex, const Part *part);

/* Climbs until none of the zone's rows has a gradient above the tolerance. Returns the iterations
 * that it took. It changes only the zone's parts, and the gradients of rows that they enter. */
int ascent_climb(Convex *convex, const Zone *zone, const StepSpec *spec, Workspace *workspace);

#endif
