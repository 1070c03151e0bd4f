#include "service/lateness.h"

#include <string.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "days/gate.h"

static const DayStatus closed_statuses[] = {DAY_CLEARING, DAY_BLOCKED, DAY_FAILED, DAY_REVIEW};

static const LateDay *find(const Lateness *lateness, const Day *day)
{
    for (const LateDay *late = lateness->days; late < lateness->days + lateness->count; late++)
        if (date_compare(late->date, day->date) == 0 && late->closed_at_s == day->closed_at_s)
            return late;
    return NULL;
}

/* The closed days that have no publication. */
static Days late_days(Transaction *transaction)
{
    Days late = {0};
    int room = 0;
    for (int s = 0; s < COUNT_OF(closed_statuses); s++) {
        Days days = days_in_status(transaction, closed_statuses[s]);
        ARENA_RESERVE(transaction->arena, late.at, room, late.count + days.count);
        for (int i = 0; i < days.count; i++)
            if (days.at[i].revision == 0)
                late.at[late.count++] = days.at[i];
    }
    return late;
}

void lateness_note(Lateness *lateness, Transaction *transaction)
{
    Days late = late_days(transaction);
    int count = late.count < LATE_DAYS_MAX ? late.count : LATE_DAYS_MAX;
    LateDay noted[LATE_DAYS_MAX] = {0};
    pthread_mutex_lock(&lateness->lock);
    for (int i = 0; i < count; i++) {
        const Day *day = &late.at[i];
        const LateDay *known = find(lateness, day);
        double waited_s = larger(0, (double)(transaction->now_s - day->closed_at_s));
        noted[i] = known != NULL
                       ? *known
                       : (LateDay){day->date, day->closed_at_s, stopwatch_now_s() - waited_s};
    }
    memcpy(lateness->days, noted, sizeof noted);
    lateness->count = count;
    pthread_mutex_unlock(&lateness->lock);
}

double lateness_s(Lateness *lateness, Transaction *transaction, const Calendar *calendar)
{
    int64_t longest_s = 0;
    Days open = days_in_status(transaction, DAY_OPEN);
    for (int i = 0; i < open.count; i++) {
        int64_t waited_s = transaction->now_s - gate_time_s(calendar, open.at[i].date, &open.at[i]);
        longest_s = waited_s > longest_s ? waited_s : longest_s;
    }
    Days late = late_days(transaction);
    pthread_mutex_lock(&lateness->lock);
    for (int i = 0; i < late.count; i++) {
        const LateDay *known = find(lateness, &late.at[i]);
        int64_t waited_s = (int64_t)larger((double)(transaction->now_s - late.at[i].closed_at_s),
                                           known != NULL ? stopwatch_now_s() - known->since_s : 0);
        longest_s = waited_s > longest_s ? waited_s : longest_s;
    }
    pthread_mutex_unlock(&lateness->lock);
    return (double)longest_s;
}
