/* A day's settlement as a closed month counts it: with contracts on metered energy where there is
 * a reading. JSON belongs to the transaction. */
#ifndef TGCD_DAYS_FINAL_SETTLEMENT_H
#define TGCD_DAYS_FINAL_SETTLEMENT_H

#include "store/publications.h"

/* The settlement of a revision, with the readings as of a sequence. */
json_t *final_settlement(Transaction *transaction, const Publication *publication, int64_t through);

/* The field-by-field sum of a list of days' settlements. One that cannot be made, as when it
 * exceeds 64 bits, fails the transaction. */
json_t *settlements_added(Transaction *transaction, const json_t *days);

/* A copy with every number multiplied by 0 or -1. */
json_t *settlement_times(Transaction *transaction, const json_t *settlement, int factor);

#endif
