/* The operator's last word on a day that has published nothing. Each ruling is logged, and its
 * reason is public. */
#ifndef TGCD_DAYS_RULINGS_H
#define TGCD_DAYS_RULINGS_H

#include "base/problems.h"
#include "days/calendar.h"
#include "store/day_states.h"

/* Adds a problem at /reason unless the request has one line of text there. */
void ruling_check_reason(const json_t *request, Problems *problems);

/* Adds a problem for each of the request's fields that a list, ending in NULL, lacks. */
void ruling_check_fields(json_t *request, const char *const *known, Problems *problems);

/* Opens a closed gate again, or keeps an open one so, until a time. What was frozen or cleared is
 * dropped, and the inputs stay. */
void ruling_open_until(Transaction *transaction, Date date, bool reopens, int64_t until_s,
                       const char *reason);

/* Closes the gate, and clears nothing. */
void ruling_give_up(Transaction *transaction, const Calendar *calendar, Date date,
                    const char *reason);

#endif
