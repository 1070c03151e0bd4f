/* What the steps of a day's life share. */
#ifndef TGCD_DAYS_LIFE_H
#define TGCD_DAYS_LIFE_H

#include "store/day_states.h"
#include "store/publications.h"

/* Logs an action with the day's date, and with a reason unless that is NULL. */
void log_day(Transaction *transaction, const char *action, const Day *day, const char *reason);

/* The day that is still waiting for this very case, or NULL. */
Day *day_clearing(Transaction *transaction, const FrozenCase *frozen);

/* Publishes the day's frozen case with these documents. */
void day_publish(Transaction *transaction, Day *day, const FrozenCase *frozen,
                 const Document *documents);

#endif
