#include "days/gate.h"

#include "days/assembly.h"
#include "days/fields.h"
#include "format/json_text.h"
#include "store/audit_log.h"

/* Later days wait for a failed one, whose closing state they need, until it has failed so often. */
enum { FAILURES_WAITED_FOR = 2, RETRY_MAX_S = 3600 };

static bool awaits_operator(const Day *day)
{
    return day->revision == 0 && (day->status == DAY_BLOCKED || day->status == DAY_FAILED);
}

int64_t gate_time_s(const Calendar *calendar, Date date, const Day *day)
{
    return day != NULL && day->gate_at_s != 0 ? day->gate_at_s : calendar_gate_s(calendar, date);
}

bool gate_is_open(Transaction *transaction, const Calendar *calendar, Date date, InputKind kind,
                  bool by_operator)
{
    const Day *day = day_find(transaction, date);
    if (day != NULL && day->status != DAY_OPEN)
        return by_operator && awaits_operator(day);
    return transaction->arrived_s < gate_time_s(calendar, date, day) ||
           (by_operator && kind == INPUT_CASE);
}

static void log_day(Transaction *transaction, const char *action, const Day *day)
{
    audit_log_event(transaction, action,
                    json_pack("{ss ss*}", "date", day_text(transaction->arena, day->date), "reason",
                              day->reason));
}

/* From here the day takes no more inputs, and is frozen when its turn comes. */
static void queue_for_freezing(Transaction *transaction, Day *day)
{
    *day = (Day){.date = day->date,
                 .status = DAY_CLEARING,
                 .gate_at_s = day->gate_at_s,
                 .closed_at_s = day->closed_at_s,
                 .inputs_through = audit_log_last(transaction)};
    day_save(transaction, day);
}

static void retry(Transaction *transaction, Day *day)
{
    day->status = DAY_CLEARING;
    day->retry_at_s = 0;
    day->reason = NULL;
    day_save(transaction, day);
}

static void close_gate(Transaction *transaction, const Calendar *calendar, Day *day)
{
    day->gate_at_s = calendar_gate_s(calendar, day->date);
    day->closed_at_s = transaction->now_s;
    log_day(transaction, "close_gate", day);
    queue_for_freezing(transaction, day);
}

void gate_close(Transaction *transaction, const Calendar *calendar, Day *day)
{
    if (day->status == DAY_OPEN) {
        close_gate(transaction, calendar, day);
    } else if (day->status == DAY_FAILED) {
        log_day(transaction, "retry", day);
        retry(transaction, day);
    } else if (day->status == DAY_BLOCKED) {
        log_day(transaction, "retry", day);
        queue_for_freezing(transaction, day);
    }
    gate_advance(transaction, calendar);
}

static bool has_inputs(Transaction *transaction, Date date)
{
    static const InputKind kinds[] = {INPUT_FORECAST, INPUT_BID, INPUT_LINE_LIMITS, INPUT_CASE};
    const char *day = day_text(transaction->arena, date);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
        if (submissions_current(transaction, kinds[k], day, THROUGH_NOW).count > 0)
            return true;
    return false;
}

void gate_note_input(Transaction *transaction, const Calendar *calendar, Date date)
{
    Day *day = day_find(transaction, date);
    /* A gate that was closed ahead of its time must not open again by being forgotten. */
    bool closed_early = day != NULL && day->status != DAY_OPEN &&
                        transaction->now_s < calendar_gate_s(calendar, date);
    if (!closed_early && !has_inputs(transaction, date))
        day_forget(transaction, date);
    else if (day == NULL)
        day_save(transaction, &(Day){.date = date, .status = DAY_OPEN});
    else if (awaits_operator(day))
        queue_for_freezing(transaction, day);
    gate_advance(transaction, calendar);
}

static void freeze(Transaction *transaction, Day *day)
{
    Arena *arena = transaction->arena;
    Assembly assembly = assemble_day(transaction, day->date, day->inputs_through);
    day->reason = assembly_obstacle(arena, &assembly);
    if (day->reason != NULL) {
        day->status = DAY_BLOCKED;
        day->detail = problems_as_lines(arena, &assembly.problems);
        log_day(transaction, "block", day);
    } else {
        FrozenCase frozen = {.day = day_text(arena, day->date),
                             .revision = 1,
                             .notes = json_text_write(arena, assembly.notes, NULL),
                             .text = json_text_write(arena, assembly.document, NULL)};
        day->frozen = frozen_case_add(transaction, &frozen);
    }
    day_save(transaction, day);
}

/* A day is frozen only when no other's result is about to change its state or its contracts. */
static bool must_wait(Transaction *transaction, Date date)
{
    Days clearing = days_in_status(transaction, DAY_CLEARING);
    for (int i = 0; i < clearing.count; i++)
        if (clearing.at[i].frozen != 0 && clearing.at[i].failures < FAILURES_WAITED_FOR)
            return true;
    Days failed = days_in_status(transaction, DAY_FAILED);
    for (int i = 0; i < failed.count; i++)
        if (failed.at[i].failures < FAILURES_WAITED_FOR &&
            date_compare(failed.at[i].date, date) < 0)
            return true;
    return false;
}

void gate_advance(Transaction *transaction, const Calendar *calendar)
{
    const char *actor = transaction->actor;
    transaction->actor = "daemon";
    Days open = days_in_status(transaction, DAY_OPEN);
    for (int i = 0; i < open.count; i++)
        if (transaction->gates_through_s >= gate_time_s(calendar, open.at[i].date, &open.at[i]))
            close_gate(transaction, calendar, &open.at[i]);
    Days failed = days_in_status(transaction, DAY_FAILED);
    for (int i = 0; i < failed.count; i++)
        if (transaction->now_s >= failed.at[i].retry_at_s)
            retry(transaction, &failed.at[i]);
    Days closed = days_in_status(transaction, DAY_CLEARING);
    for (int i = 0; i < closed.count; i++)
        if (closed.at[i].frozen == 0 && !must_wait(transaction, closed.at[i].date))
            freeze(transaction, &closed.at[i]);
    transaction->actor = actor;
}

void gate_correct(Transaction *transaction, Day *day, const FrozenCase *correction)
{
    day->frozen = frozen_case_add(transaction, correction);
    day->failures = 0;
    day->detail = NULL;
    retry(transaction, day);
}

const FrozenCase *gate_next_case(Transaction *transaction)
{
    Days clearing = days_in_status(transaction, DAY_CLEARING);
    const Day *next = NULL;
    for (int i = 0; i < clearing.count; i++)
        if (clearing.at[i].frozen != 0 &&
            (next == NULL || clearing.at[i].failures < next->failures))
            next = &clearing.at[i];
    return next != NULL ? frozen_case_find(transaction, next->frozen) : NULL;
}

/* The day that is still waiting for this very case, or NULL. */
static Day *day_clearing(Transaction *transaction, const FrozenCase *frozen)
{
    Date date;
    Day *day = date_parse(frozen->day, &date) ? day_find(transaction, date) : NULL;
    return day != NULL && day->status == DAY_CLEARING && day->frozen == frozen->sequence ? day
                                                                                         : NULL;
}

void gate_publish(Transaction *transaction, const FrozenCase *frozen, const Document *documents)
{
    Day *day = day_clearing(transaction, frozen);
    if (day == NULL)
        return;
    publication_add(transaction, frozen, documents);
    day->status = DAY_PUBLISHED;
    day->detail = NULL;
    day_save(transaction, day);
}

void gate_fail(Transaction *transaction, const FrozenCase *frozen, const char *reason,
               const Problems *problems, int retry_s)
{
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
    log_day(transaction, "fail", day);
    day_save(transaction, day);
}
