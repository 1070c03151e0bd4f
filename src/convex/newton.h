/* One programme's share of a step, in the order in which step.c calls for it. */
#ifndef TGCD_CONVEX_NEWTON_H
#define TGCD_CONVEX_NEWTON_H

#include "layout.h"

void newton_begin(Convex *convex, double price_reach);

/* Works the gradient out from the shortfalls; returns its largest. */
double newton_measure(Convex *convex);

/* Writes Newton's equations into the programme's system, with an unknown for each row first. */
void newton_set_equations(Convex *convex);

/* Reads the directions from the solved system, and finds the bends along them. */
void newton_aim(Convex *convex);

/* The incline, `length` along the directions. */
Incline newton_incline(const Convex *convex, double length);

/* Move that far: first the columns that bend, then the prices. Returns the largest gradient left.
 */
void newton_take_bends(Convex *convex, double length);
double newton_advance(Convex *convex, double length);

/* Writes prices and columns back to the caller, and sets the outcome's errors. */
void newton_end(Convex *convex);

#endif
