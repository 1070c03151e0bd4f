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

typedef struct {
    double lost_load_price, spill_price, violation_price;
    Range energy_price_limits, certificate_price_limits;
    double contract_tolerance, progress_spread;
} Rules;

typedef struct {
    double to_mw, price;
} CostStep;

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
} Offer;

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

    int unit_count, sell_count, buy_count;
    Unit *units;
    Offer *sell, *buy;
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
    int area_count, line_count, contract_count;
    Area *areas;
    Line *lines;
    Contract *contracts;
} Market;

/* Orders every list by content, and by id only among equals, and renumbers the indexes. Nothing
 * computed afterwards can then depend on names or on the order of submission. */
void market_sort(Arena *arena, Market *market);

#endif
