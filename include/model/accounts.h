/* What the day's contract flows mean for each area, before any spot trade. */
#ifndef TGCD_MODEL_ACCOUNTS_H
#define TGCD_MODEL_ACCOUNTS_H

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"

typedef struct {
    int inbound_count, outbound_count;
    int *inbound, *outbound; /* indexes of lines */
    double *green_mw;        /* green power available: renewables and green sell steps */
    double *reserved_mw;     /* green output that certificate-carrying contracts reserve */
    double *certificates_mw; /* the contracts' certificates, in less out, less the quota */
} AreaAccount;

/* One account for each area, from the contracts' profiles in `result`. */
AreaAccount *area_accounts(Arena *arena, const Market *market, const Result *result);

#endif
