/* Splits one receiver's plan for the day among its contracts, so that their progress evens out. */
#ifndef TGCD_CONTRACTS_DECOMPOSITION_H
#define TGCD_CONTRACTS_DECOMPOSITION_H

#include "model/market.h"

typedef struct {
    const Contract *contract;
    double energy_mwh;                  /* the answer: today's energy */
    double weight, low, high, progress; /* working values; the last three are fractions */
} Allotment;

typedef struct {
    double wanted_mwh, planned_mwh; /* the plan before and after the daily limits */
    double least_spread;            /* of progress, among all splits of that plan */
} Decomposition;

/* Sets each energy_mwh for the least variance of progress, within `spread` or else the least spread
 * that can be met. There is at least one allotment, and each contract has energy. */
Decomposition decompose(Allotment *allotments, int count, double today_share, double spread);

#endif
