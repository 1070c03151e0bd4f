/* One unit's best on/off plan, by a dynamic programme over its runs. */
#ifndef TGCD_COMMITMENT_UNIT_PLAN_H
#define TGCD_COMMITMENT_UNIT_PLAN_H

#include <stdbool.h>

#include "commitment/unit_kind.h"

/* What each period holds for the unit, as costs an hour against being off. */
typedef struct {
    double (*cost)(const void *context, int period, double mw); /* convex in mw */
    const void *context;
    double wanted_mw[PERIODS_MAX]; /* where that cost is least, between minimum and availability */
    double start_extra[PERIODS_MAX], stop_extra[PERIODS_MAX]; /* for switching in that period */
} Outlook;

/* Fills `on` with a plan that keeps the minimum times, and returns its cost. Only the ramps from a
 * start or last night and into a stop are counted, so no real schedule costs less. */
double unit_best_plan(const UnitKind *kind, const Outlook *outlook, bool *on);

/* The cost of a given plan, within its envelope. */
double unit_plan_cost(const UnitKind *kind, const Outlook *outlook, const bool *on);

#endif
