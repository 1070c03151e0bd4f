/* Costs that cannot be beaten, proved by arithmetic from a result's prices. Its multipliers need
 * not be trusted: wrong ones only lower a bound. */
#ifndef TGCD_VERIFY_BOUND_H
#define TGCD_VERIFY_BOUND_H

#include "verify/ledger.h"

/* A floor under ledger_net_cost() if the area and its inbound lines did as they liked. At shadow
 * prices they keep their plans and the rules on last resorts; at hull prices they are free. */
double bound_net_cost(const Ledger *ledger, Pricing pricing);

/* The hull bound, from the sum of all areas' floors at the hull prices. */
double bound_market_cost(const Market *market, const Result *result, double least_net_costs);

/* Costs that a proof adds to the market's own, as rates. They must add up to nothing or less on any
 * schedule; that is the caller's to see to. */
typedef struct {
    double **on_flow;      /* a series for each line */
    double **on_change;    /* likewise, on each change of a held one */
    double **on_lost_load; /* a series for each area */
    double constant;
} Levies;

/* The same, worked out whole from a result's hull prices; it needs no schedules. `levies` may be
 * NULL. */
double bound_at_hull_prices(const Market *market, const Result *result, const Levies *levies);

#endif
