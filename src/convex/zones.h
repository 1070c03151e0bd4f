/* Newton's method on a very large programme is slow twice over: its system outgrows the processor's
 * cache, and every row waits for the slowest. So it climbs zone by zone, and then again wherever
 * one zone has unsettled the next. */
#ifndef TGCD_CONVEX_ZONES_H
#define TGCD_CONVEX_ZONES_H

#include "layout.h"

/* As in a StepOutcome. */
typedef struct {
    bool solved;
    double iterations;
} Ascent;

/* About how many rows the first zones have; all of them, unless the programme is very large. */
int zones_first_rows(const Convex *convex);

/* Climbs until no row's gradient is above the tolerance. */
Ascent zones_climb(Convex *convex, const StepSpec *spec);

#endif
