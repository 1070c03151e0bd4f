/* The dual of one step: concave, and piecewise quadratic in the rows' prices. */
#ifndef TGCD_CONVEX_ASCENT_H
#define TGCD_CONVEX_ASCENT_H

#include "convex/convex.h"

/* Climbs until no row's gradient is above the tolerance. Returns the iterations that it took. */
int ascent_climb(Convex *convex, const StepSpec *spec);

#endif
