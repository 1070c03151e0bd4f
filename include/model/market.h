/* One day's market, validated, with every default filled in. docs/case-format.md has the fields.
 *
 * Every `double *` here is a series: one number a period, never NULL. A limit that was not given
 * is INFINITY. Prices are per MWh. */
#ifndef TGCD_MODEL_MARKET_H
#define TGCD_MODEL_MARKET_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/date.h"

enum { PERIODS_MAX = 96 };

typedef struct {
    double low, high;
} Range;

/* Which of a result's two sets of prices is published and settled. */
typedef enum { PRICING_MARGINAL, PRICING_CONVEX_HULL } Pricing;

typedef struct {
    double lost_load_price, spill_price, violation_price, reserve_shortfall_price;
    Range energy_price_limits, certificate_price_limits;
    double contract_tolerance, progress_spread;
    Pricing pricing;
    bool certificate_transit, look_ahead;
} Rules;

typedef struct {
    double to_mw, price;
} CostStep;

typedef struct {
    double after_hours, cost;
} ColdStart;

typedef struct {
    bool given, on;
    double mw;    /* 0 when off */
    double hours; /* INFINITY when not stated */
} UnitState;

typedef struct {
    const char *id;
    double min_mw, max_mw;
    int step_count;  /* at least 1: a flat price is one step */
    CostStep *steps; /* from 0 MW to max_mw, at prices that never fall */
    double no_load_cost, start_cost;
    int cold_start_count;
    ColdStart *cold_starts; /* hours and costs both rise, the costs from start_cost */
    bool has_start_mw, has_stop_mw;
    double start_mw, stop_mw; /* at least min_mw; unit_limits() fills in their defaults */
    double ramp_up_mw_per_hour, ramp_down_mw_per_hour;
    double min_up_hours, min_down_hours;
    bool must_run;
    double *available_mw; /* never above max_mw */
    UnitState initial;
} Unit;

/* A sell or buy step. */
typedef struct {
    const char *id;
    double *mw, *price;
    bool green;
    bool has_max_mwh; /* sell steps only: a limit on the day, as a reservoir has */
    double max_mwh;
} Offer;

typedef struct {
    const char *id;
    double charge_mw, discharge_mw, energy_mwh;
    double efficiency; /* the part of its charge that it gains */
    double initial_mwh, final_mwh;
    double price; /* of discharge */
} Storage;

/* An area without a quota has share 0, matching by day, and its floor as the penalty. */
typedef struct {
    double share, penalty;
    bool by_period;
} Quota;

typedef struct {
    const char *id;
    double *limit_mw;
    double thermal, renewable, import, load;
    double *unit_factors; /* not a series: one for each of the area's units, `thermal` by default */
} SecurityLimit;

typedef struct {
    const char *id, *name; /* the name is the id when none was given */
    double retail_price;
    Quota quota;
    int security_count;
    SecurityLimit *security;

    double *load_mw;
    double *renewables_mw; /* all the forecast's kinds together */
    double today_share;    /* today's part of the demand left in the month */
    double reserve_share;  /* of load, held besides reserve_mw */
    double *reserve_mw;

    int unit_count, sell_count, buy_count, storage_count;
    Unit *units;
    Offer *sell, *buy;
    Storage *storage;
    double renewable_price, certificate_floor;
    double *certificate_min_mw, *certificate_max_mw;
} Area;

typedef struct {
    const char *id;
    int from, to;            /* indexes of areas */
    double *min_mw, *max_mw; /* min_mw is never above max_mw */
    double loss, tariff;
    double ramp_mw_per_hour, hold_hours;
    bool has_initial;     /* false too when it was dropped */
    bool initial_dropped; /* it alone made the day impossible; the result warns of that */
    double initial_mw;    /* brought inside the first period's limits */
    bool green_only;
} Line;

typedef struct {
    int line; /* an index */
    double factor;
} CorridorTerm;

/* A limit on the sum of factor x flow over several lines. */
typedef struct {
    const char *id;
    int term_count;
    CorridorTerm *terms; /* in the order of the lines, each line once at most */
    double *max_mw;
} Corridor;

typedef struct {
    const char *id;
    int line; /* an index */
    double energy_mwh, delivered_mwh;
    double daily_min_mwh, daily_max_mwh;
    bool certificates;
    bool has_price;
    double price;
} Contract;

typedef struct {
    Date date;
    int period_count;
    double period_hours;
    Rules rules;
    int area_count, line_count, corridor_count, contract_count;
    Area *areas;
    Line *lines;
    Corridor *corridors;
    Contract *contracts;
} Market;

/* Orders every list by content, and by id only among equals, and renumbers the indexes. Nothing
 * computed afterwards can then depend on names or on the order of submission. */
void market_sort(Arena *arena, Market *market);

/* True if two units can do the same at the same cost. market_sort() makes an area's alike units
 * neighbours, and among them those that have the same factors in its security limits. */
bool units_alike(const Market *market, const Unit *a, const Unit *b);

static inline int market_unit_count(const Market *market)
{
    int count = 0;
    for (int a = 0; a < market->area_count; a++)
        count += market->areas[a].unit_count;
    return count;
}

#endif
