/* Alike units, taken together, and what an on/off plan allows them. */
#ifndef TGCD_COMMITMENT_UNIT_KIND_H
#define TGCD_COMMITMENT_UNIT_KIND_H

#include <stdbool.h>

#include "base/arena.h"
#include "model/limits.h"
#include "model/market.h"

typedef struct {
    const Unit *unit;
    int first_unit, count; /* a run of the area's sorted units */
    int period_count;
    double start_cost_an_hour; /* the start cost spread over one period */
    UnitLimits limits;
    bool has_choice; /* false if it must run, or loses nothing by running */
} UnitKind;

/* The area's kinds of unit. */
UnitKind *unit_kinds(Arena *arena, const Market *market, const Area *area, int *kind_count);

/* The least and most output that a plan leaves in each period, given ramps from and to its ends. */
void kind_envelope(const UnitKind *kind, const bool *on, double *low_mw, double *high_mw);

/* Whether the plan starts the unit in this period, and whether it stops it. */
bool kind_starts(const UnitKind *kind, const bool *on, int period);
bool kind_stops(const UnitKind *kind, const bool *on, int period);

/* The plan's start costs, each spread over one period. */
double kind_start_costs(const UnitKind *kind, const bool *on);

#endif
