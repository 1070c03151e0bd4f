/* What the scheduler clears next, and what comes of it. */
#include "days/assembly.h"
#include "days/dry_run.h"
#include "days/gate.h"
#include "life.h"

enum { RETRY_MAX_S = 3600 };

static const Day *next_day(Transaction *transaction)
{
    Days clearing = days_in_status(transaction, DAY_CLEARING);
    const Day *next = NULL;
    for (int i = 0; i < clearing.count; i++)
        if (clearing.at[i].frozen != 0 &&
            (next == NULL || clearing.at[i].failures < next->failures))
            next = &clearing.at[i];
    return next;
}

const FrozenCase *gate_next_case(Transaction *transaction)
{
    const Day *next = next_day(transaction);
    return next != NULL ? frozen_case_find(transaction, next->frozen) : dry_run_next(transaction);
}

Day *day_clearing(Transaction *transaction, const FrozenCase *frozen)
{
    Date date;
    Day *day = date_parse(frozen->day, &date) ? day_find(transaction, date) : NULL;
    return day != NULL && day->status == DAY_CLEARING && day->frozen == frozen->sequence ? day
                                                                                         : NULL;
}

bool gate_wants(Transaction *transaction, const FrozenCase *frozen)
{
    return day_clearing(transaction, frozen) != NULL ||
           (dry_run_of(transaction, frozen) != NULL && next_day(transaction) == NULL);
}

void day_publish(Transaction *transaction, Day *day, const FrozenCase *frozen,
                 const Document *documents)
{
    publication_add(transaction, frozen, documents);
    draft_forget(transaction, frozen->day);
    day->status = DAY_PUBLISHED;
    day->detail = NULL;
    day->review_until_s = 0;
    day_save(transaction, day);
}

void gate_publish(Transaction *transaction, const FrozenCase *frozen, const Document *documents)
{
    Day *day = day_clearing(transaction, frozen);
    Draft *dry_run = dry_run_of(transaction, frozen);
    if (day != NULL)
        day_publish(transaction, day, frozen, documents);
    else if (dry_run != NULL)
        dry_run_finish(transaction, dry_run, documents, NULL);
}

void gate_fail(Transaction *transaction, const FrozenCase *frozen, const char *reason,
               const Problems *problems, int retry_s)
{
    Draft *dry_run = dry_run_of(transaction, frozen);
    if (dry_run != NULL)
        dry_run_finish(transaction, dry_run, NULL, reason);
    Day *day = day_clearing(transaction, frozen);
    if (day == NULL)
        return;
    int wait_s = retry_s;
    for (int i = 0; i < day->failures && wait_s < RETRY_MAX_S; i++)
        wait_s *= 2;
    day->status = DAY_FAILED;
    day->failures++;
    day->retry_at_s = transaction->now_s + (wait_s < RETRY_MAX_S ? wait_s : RETRY_MAX_S);
    day->reason = reason;
    day->detail = problems_as_lines(transaction->arena, problems);
    log_day(transaction, "fail", day, reason);
    day_save(transaction, day);
}
