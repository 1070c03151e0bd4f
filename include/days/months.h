/* A month's settlement: so far while it is open, and final once it is closed. A month is given by
 * any of its dates, and JSON belongs to the transaction. */
#ifndef TGCD_DAYS_MONTHS_H
#define TGCD_DAYS_MONTHS_H

#include "days/calendar.h"
#include "store/closed_months.h"

/* The sum of an open month's days as they were published, with any adjustments. */
json_t *month_so_far(Transaction *transaction, Date month);

/* What closing it would fix: contracts on metered energy, and what each left undelivered. */
json_t *month_final(Transaction *transaction, Date month);

/* One area's statement from either; NULL if it has no part in the month. */
json_t *month_statement(Transaction *transaction, const json_t *settlement, const char *area_id);

/* NULL, or why the month cannot be closed now. */
const char *month_obstacle(Transaction *transaction, const Calendar *calendar, Date month);

/* Stores the final settlement, and each area's statement from it, for good. */
void month_close(Transaction *transaction, const json_t *settlement, const char *reason);

#endif
