/* Keeps the scheduler's intervals true when the wall clock is stepped, and tells of its jumps. */
#ifndef TGCD_DAEMON_TIMEKEEPING_H
#define TGCD_DAEMON_TIMEKEEPING_H

#include "base/clock.h"
#include "service/service.h"

/* All zero to start. */
typedef struct {
    ClockState reported;
    int64_t wall_s;     /* the clock at the last tick that was written, */
    double stopwatch_s; /* and the stopwatch then */
} Timekeeping;

/* Logs when the system's clock has jumped, and when that is over. */
void timekeeping_report(Timekeeping *timekeeping, Service *service);

/* Brings retries forward by as much as the clock has gone back, and notes since when each closed
 * day has waited. Returns what to keep if the transaction is written. */
Timekeeping timekeeping_tick(Timekeeping last, Transaction *transaction, Service *service);

#endif
