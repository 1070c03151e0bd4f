/* The limits of units and lines, counted in periods. */
#ifndef TGCD_MODEL_LIMITS_H
#define TGCD_MODEL_LIMITS_H

#include <stdbool.h>

#include "model/market.h"

typedef struct {
    double up_mw, down_mw;        /* the most that output moves in a period; finite */
    double start_mw, stop_mw;     /* the most just after a start and just before a stop */
    int up_periods, down_periods; /* minimum times; at least 1 */
    int held_periods; /* periods at the day's start that the initial state's minimum time covers */
} UnitLimits;

typedef struct {
    double ramp_mw;   /* the most that the flow moves in a period; finite */
    int hold_periods; /* at least 1 */
} LineLimits;

/* `hours` rounded up to whole periods, from none to the whole day. */
int periods_in(const Market *market, double hours);

/* A unit's and a line's limits at the market's period length. */
UnitLimits unit_limits(const Market *market, const Unit *unit);
LineLimits line_limits(const Market *market, const Line *line);

/* The cost an hour of running at `mw`, no-load cost included. */
double unit_hourly_cost(const Unit *unit, double mw);

/* The cost of a start after this long off; INFINITY, when no stop is known, gives the coldest. */
double unit_start_cost(const Unit *unit, double hours_off);

/* The reserve that an area must hold in a period. */
static inline double area_reserve_mw(const Area *area, int period)
{
    return area->reserve_share * area->load_mw[period] + area->reserve_mw[period];
}

/* False in an outage: what is available is below the unit's minimum. */
static inline bool unit_can_run(const Unit *unit, int period)
{
    return unit->available_mw[period] >= unit->min_mw;
}

/* What an area's units could give in a period if all ran, ramps aside. */
static inline double area_available_mw(const Area *area, int period)
{
    double mw = 0;
    for (const Unit *unit = area->units; unit < area->units + area->unit_count; unit++)
        mw += unit_can_run(unit, period) ? unit->available_mw[period] : 0;
    return mw;
}

/* True where availability falls, which overrides the ramp down into this period. */
static inline bool unit_availability_falls(const Unit *unit, int period)
{
    return unit->available_mw[period] <
           (period == 0 ? unit->max_mw : unit->available_mw[period - 1]);
}

#endif
