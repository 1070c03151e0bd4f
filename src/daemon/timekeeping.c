#include "timekeeping.h"

#include <math.h>

#include "base/stopwatch.h"
#include "service/log.h"
#include "store/audit_log.h"
#include "store/day_states.h"

/* The wall clock is read in whole seconds, and so may seem to go back by less. */
enum { STEP_MIN_S = 3 };

void timekeeping_report(Timekeeping *timekeeping, Service *service)
{
    ClockState now = clock_state();
    bool jumped = now.jumps != timekeeping->reported.jumps;
    if (now.in_doubt && jumped)
        log_line(LOG_CRIT,
                 "the system clock has jumped %.0f s %s; no gate closes until it returns or has "
                 "been steady for %d s",
                 fabs(now.jump_s), now.jump_s > 0 ? "ahead" : "back",
                 service_settings(service).clock_steady_seconds);
    else if (jumped)
        log_line(LOG_WARNING, "the system clock has jumped, and has returned; gates close again");
    else if (!now.in_doubt && timekeeping->reported.in_doubt)
        log_line(LOG_WARNING, "the system clock has stayed steady, and is followed again");
    timekeeping->reported = now;
}

/* At the start, the log's last entry is all that is known of the clock before. */
static int64_t time_gone_back_s(const Timekeeping *last, Transaction *transaction)
{
    if (last->wall_s != 0)
        return last->wall_s + (int64_t)(stopwatch_now_s() - last->stopwatch_s) - transaction->now_s;
    AuditEntries newest = audit_log_before(transaction, INT64_MAX, 1);
    int64_t back_s = newest.count > 0 ? newest.at[0].at_s - transaction->now_s : 0;
    if (back_s >= STEP_MIN_S)
        log_line(LOG_CRIT, "the clock is %lld s behind the last entry of the audit log",
                 (long long)back_s);
    return back_s;
}

static void bring_retries_forward(Transaction *transaction, int64_t by_s)
{
    Days failed = days_in_status(transaction, DAY_FAILED);
    for (Day *day = failed.at; day < failed.at + failed.count; day++) {
        day->retry_at_s -= by_s;
        day_save(transaction, day);
    }
}

Timekeeping timekeeping_tick(Timekeeping last, Transaction *transaction, Service *service)
{
    int64_t back_s = time_gone_back_s(&last, transaction);
    if (back_s >= STEP_MIN_S)
        bring_retries_forward(transaction, back_s);
    lateness_note(&service->lateness, transaction);
    return (Timekeeping){last.reported, transaction->now_s, stopwatch_now_s()};
}
