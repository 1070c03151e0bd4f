/* Warnings on forecasts and bids that are valid but unlikely, beside the same area's other inputs.
 * They never refuse anything, and never speak of another area. */
#ifndef TGCD_DAYS_PLAUSIBILITY_H
#define TGCD_DAYS_PLAUSIBILITY_H

#include "base/date.h"
#include "store/submissions.h"

/* A new [{code, input, message}] for a valid forecast or bid, which need not be stored. */
json_t *plausibility_of_input(Transaction *transaction, Date date, InputKey key,
                              const json_t *document);

/* The same for what an area has stored for a day. */
json_t *plausibility_of_area(Transaction *transaction, Date date, const char *area_id);

#endif
