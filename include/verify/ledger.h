/* What a result's schedules add up to for one area, in power and in money. It only adds: finishing
 * states these sums, and the verifier holds a result against them. */
#ifndef TGCD_VERIFY_LEDGER_H
#define TGCD_VERIFY_LEDGER_H

#include "model/accounts.h"
#include "model/market.h"
#include "model/result.h"

/* Rounding may overstep a limit by this much: it is no fault, and is not fined. */
#define TOLERANCE_MW 0.01
#define TOLERANCE_MWH 0.05 /* of a sum over the day, such as a store's level */

typedef struct {
    const Market *market;
    const Result *result;
    const Area *area;
    const AreaResult *plan;
    const AreaAccount *account;

    double units_mw[PERIODS_MAX];
    double green_mw[PERIODS_MAX];  /* renewables and green sell steps */
    double other_mw[PERIODS_MAX];  /* the other sell steps, and stores' net output */
    double served_mw[PERIODS_MAX]; /* load and buy steps, less lost load */
    double inflow_mw[PERIODS_MAX], outflow_mw[PERIODS_MAX];
    double bought_mw[PERIODS_MAX], sold_mw[PERIODS_MAX]; /* spot certificates */
    double reserve_lack_mw[PERIODS_MAX];                 /* required less held */
    double reserve_short_mw[PERIODS_MAX]; /* the same, but 0 unless it is beyond rounding */
} Ledger;

typedef struct {
    double total;    /* the area's part of the market's cost, its inbound lines' included */
    double forgiven; /* the fines that the tolerances spare it */
} AreaCost;

/* Sums up an area; `accounts` are those of all areas. */
void ledger_open(Ledger *ledger, const Market *market, const Result *result,
                 const AreaAccount *accounts, int area);

/* Supply less demand in a period. */
double ledger_imbalance_mw(const Ledger *ledger, int period);

/* Fills a series with how far a security limit is exceeded; below zero where it is kept. */
void ledger_security_excess(const Ledger *ledger, const SecurityLimit *limit, double *excess_mw);

/* The certificates by which the area misses its quota. */
double ledger_quota_shortfall_mwh(const Ledger *ledger);

/* The lack of reserve that rounding the units' outputs can explain. */
double ledger_reserve_tolerance_mw(const Ledger *ledger);

/* What the area's schedules cost, trade aside. */
AreaCost ledger_cost(const Ledger *ledger);

/* `cost`, less spot sales, plus spot purchases and their use of corridors, at one set of prices. */
double ledger_net_cost(const Ledger *ledger, double cost, Pricing pricing);

/* Retail income, spot trade at the published prices and priced contracts, less `cost`. */
double ledger_profit(const Ledger *ledger, double cost);

/* The most by which rounding the schedules and prices is taken to move the area's net cost. */
double ledger_rounding_allowance(const Ledger *ledger);

/* The steps in which a result gives its shadow and hull prices. Those of release 1 are coarser. */
double ledger_price_steps(const Result *result);

typedef struct {
    double fines, forgiven; /* for flows above the limits, as in AreaCost */
    double regret;          /* the fines, and the room left unused at the shadow prices */
    double allowance;       /* the most by which rounding the flows is taken to move that */
} CorridorCost;

/* Sums up all corridors, whose fines are in no area's cost. */
CorridorCost ledger_corridors(const Market *market, const Result *result);

#endif
