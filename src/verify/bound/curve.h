/* A convex, piecewise linear cost of a level, such as a unit's output or a store's content. */
#ifndef TGCD_VERIFY_CURVE_H
#define TGCD_VERIFY_CURVE_H

#include "model/market.h"

typedef struct {
    double width, slope;
} Piece;

/* From its lowest level on, in order of rising slope. With no pieces it has that level alone. */
typedef struct {
    double start, start_cost;
    int count;
    Piece *pieces;
} Curve;

/* The cost of steps from level 0 up, of which the last has no end, less an earning on each unit. */
typedef struct {
    const CostStep *steps;
    int step_count;
    double earning;
} StepCost;

/* No cost at any level. */
extern const StepCost NO_COST;

double step_cost_at(const StepCost *cost, double level);

/* Lets the level rise by up to `move.width` at `move.slope`. Needs room for one more piece. */
void curve_allow_rise(Curve *curve, Piece move);

/* The curve within a range, plus a cost, with its pieces in `room`. Where rounding leaves the range
 * just out of reach, the nearest level counts. */
Curve curve_plus(const Curve *curve, Range range, const StepCost *cost, Piece *room);

double curve_minimum(const Curve *curve);

#endif
