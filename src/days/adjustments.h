/* What changes in a closed month is booked in the first open month after it. */
#ifndef TGCD_DAYS_ADJUSTMENTS_H
#define TGCD_DAYS_ADJUSTMENTS_H

#include "base/date.h"
#include "store/store.h"

/* The list of those that an open month carries, oldest day first: each {date, revision, reason}
 * with the differences in `areas`, `lines` and `totals`. It belongs to the transaction. */
json_t *adjustments_of(Transaction *transaction, Date month);

#endif
