/* The steps in which numbers are published. */
#ifndef TGCD_BASE_GRID_H
#define TGCD_BASE_GRID_H

#include <math.h>
#include <stdbool.h>

enum { STEPS_PER_MW = 1000, STEPS_PER_PRICE = 100, STEPS_PER_SHADOW_PRICE = 1000000 };

/* The nearest multiple of 1 / `steps`, as it would be read back from text; never minus zero. */
static inline double on_grid(double value, double steps)
{
    return rint(value * steps) / steps + 0.0;
}

/* Whether a published flow moves into this period, by more than rounding could explain. */
static inline bool flow_changes(const double *flow_mw, int period)
{
    return fabs(flow_mw[period] - flow_mw[period - 1]) > 0.005;
}

#endif
