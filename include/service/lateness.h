/* How long days have waited for publication. A step back of the wall clock shortens no wait. */
#ifndef TGCD_SERVICE_LATENESS_H
#define TGCD_SERVICE_LATENESS_H

#include <pthread.h>

#include "days/calendar.h"
#include "store/store.h"

enum { LATE_DAYS_MAX = 32 }; /* any more are timed by the wall clock alone */

typedef struct {
    Date date;
    int64_t closed_at_s;
    double since_s; /* on the stopwatch */
} LateDay;

/* Any thread may use it, once `lock` is initialised. */
typedef struct {
    pthread_mutex_t lock;
    int count;
    LateDay days[LATE_DAYS_MAX];
} Lateness;

/* Starts the stopwatch for each closed day that is new to it, and forgets those that are done. */
void lateness_note(Lateness *lateness, Transaction *transaction);

/* The longest that any unpublished day has waited since its gate closed, or was due to. */
double lateness_s(Lateness *lateness, Transaction *transaction, const Calendar *calendar);

#endif
