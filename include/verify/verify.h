/* Checks a result against its market without trusting whatever produced it. */
#ifndef TGCD_VERIFY_VERIFY_H
#define TGCD_VERIFY_VERIFY_H

#include <stdbool.h>

#include "base/problems.h"
#include "base/workers.h"
#include "model/market.h"
#include "model/result.h"

/* All zero is the full check on one thread. */
typedef struct {
    bool feasible_only; /* regret is still measured, but is no fault: for iaoa */
    Workers *workers;
    bool just_finished; /* result_finish() has just worked out the hull bound, by the same code */
} VerifyOptions;

typedef struct {
    bool holds;
    double cost;         /* recomputed; for one area, its net cost at the shadow prices */
    double regret;       /* at most this is gained by trading otherwise; NAN if a limit is broken */
    double regret_limit; /* the most that still counts as an equilibrium */
} Verdict;

/* Checks every limit, the contracts, prices, cost, profits, hull bound and equilibrium. Each fault
 * is added to `problems`, with a path into the result's JSON. Safe to call from several threads. */
Verdict verify_result(const Market *market, const Result *result, const VerifyOptions *options,
                      Problems *problems);

/* Checks one area, its lost opportunity and the lines that touch it, reading nothing of other areas
 * but their prices. `regret_limit` is the gain that is tolerated besides rounding. */
Verdict verify_area(const Market *market, const Result *result, int area, double regret_limit,
                    Problems *problems);

/* The regret that a market of this total cost may show besides rounding. */
double verify_regret_limit(double cost);

#endif
