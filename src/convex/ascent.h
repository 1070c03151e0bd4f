/* The dual of one step: concave, and piecewise quadratic in the rows' prices. */
#ifndef TGCD_CONVEX_ASCENT_H
#define TGCD_CONVEX_ASCENT_H

#include "convex/convex.h"

/* One line search serves all rows. The more there are, the likelier that one leaps and cuts it
 * short for the rest, and that the last few hold up the end. This is 1 for a small programme; a
 * larger one's prices reach that many times less far, and its tolerance is coarser. */
double ascent_crowding(const Convex *convex);

/* Climbs until no row's gradient is above the tolerance. Returns the iterations that it took. */
int ascent_climb(Convex *convex, const StepSpec *spec);

#endif
