/* An area as a price taker. Once its balance, quota, reserve and security limits carry prices, each
 * of its parts can be optimised alone. Sums here are of MW times price, without the period's
 * length.
 */
#ifndef TGCD_VERIFY_TAKER_H
#define TGCD_VERIFY_TAKER_H

#include "chain.h"
#include "model/pricing.h"
#include "verify/bound.h"

/* What a MW is worth inside the area in one period. */
typedef struct {
    double balance, other, green, served; /* `green` is without its certificate */
    double quota, delivered, reserve;
    double made; /* a certificate made: at least the better of keeping and selling it */
} Worth;

typedef struct {
    const Ledger *ledger;
    Pricing pricing;
    const Levies *levies;    /* may be NULL */
    bool keeps_plans;        /* on/off plans and held lines' change periods are as scheduled */
    bool keeps_last_resorts; /* and so is what the rules on last resorts forbid */
    Worth worth[PERIODS_MAX];
    double **security_price;
    Arena *scratch;
    Chain chain; /* for any part to use */
} PriceTaker;

/* Each gives the least net cost of one kind of part. */
double best_of_units(PriceTaker *taker);
double best_of_stores(PriceTaker *taker);
double best_of_lines(PriceTaker *taker);
double best_of_last_resorts(PriceTaker *taker);

/* Renewables, sell and buy steps, and the certificates that arrive. */
double best_of_steps(PriceTaker *taker);

/* Taken in full if it pays, and otherwise not at all. */
static inline double best_of_step(double net_price, double mw)
{
    return net_price < 0 ? net_price * mw : 0;
}

/* The most that can arrive over the area's lines. */
double inbound_capacity_mw(const Ledger *ledger, int period);

/* The least cost of a held line's flow, which is within `mw` and costs `price`, in each period;
 * INFINITY if there is no such flow. A change costs `change_cost`, unless that is NULL. */
double best_held_flow(const Market *market, const Line *line, const Range *mw, const double *price,
                      const double *change_cost);

/* What a unit's output and reserve earn in each period. */
typedef struct {
    double output[PERIODS_MAX], reserve[PERIODS_MAX];
} UnitEarnings;

/* A unit's least net cost with this on/off plan, and with the best of all plans. */
double best_dispatch(const Market *market, const Unit *unit, const UnitEarnings *earnings,
                     const bool *on, Chain *chain);
double best_plan(const Market *market, const Unit *unit, const UnitEarnings *earnings,
                 Chain *chain);

#endif
