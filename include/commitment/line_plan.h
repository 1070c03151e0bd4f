/* A tie-line's best schedule under its ramp and hold, by a dynamic programme over flow levels. */
#ifndef TGCD_COMMITMENT_LINE_PLAN_H
#define TGCD_COMMITMENT_LINE_PLAN_H

#include "model/limits.h"
#include "model/market.h"

typedef double FlowCost(const void *context, int period, double flow_mw);

typedef struct {
    int period_count;
    LineLimits limits;
    const double *low_mw, *high_mw; /* contracts and last night's flow already counted */
    FlowCost *cost;
    const void *context;
} LineOutlook;

/* The least cost of any schedule, exactly, where the cost is linear in the flow. */
double line_least_linear_cost(const LineOutlook *outlook);

/* Fills `flow_mw` with the best schedule over an even grid of levels and those of the `hints`;
 * returns its cost, or INFINITY if those levels admit none. */
double line_best_schedule(const LineOutlook *outlook, const double *hints_mw, int hint_count,
                          double *flow_mw);

#endif
