#include "days/gate.h"

#include "days/assembly.h"
#include "days/fields.h"
#include "days/review.h"
#include "days/rulings.h"
#include "format/json_text.h"
#include "life.h"
#include "store/audit_log.h"
#include "store/drafts.h"

/* Later days wait for a failed one, whose closing state they need, until it has failed so often. */
enum { FAILURES_WAITED_FOR = 2 };

static bool awaits_operator(const Day *day)
{
    return day->revision == 0 &&
           (day->status == DAY_BLOCKED || day->status == DAY_FAILED || day->status == DAY_REVIEW);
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
        return by_operator &&
               (awaits_operator(day) || (day->status == DAY_SKIPPED && kind == INPUT_CASE));
    return transaction->arrived_s < gate_time_s(calendar, date, day) ||
           (by_operator && kind == INPUT_CASE);
}

void log_day(Transaction *transaction, const char *action, const Day *day, const char *reason)
{
    audit_log_event(
        transaction, action,
        json_pack("{ss ss*}", "date", day_text(transaction->arena, day->date), "reason", reason));
}

static bool has_inputs(Transaction *transaction, Date date)
{
    const char *day = day_text(transaction->arena, date);
    for (int kind = 0; kind < INPUT_KIND_COUNT; kind++)
        if (input_belongs_to_a_day((InputKind)kind) &&
            submissions_current(transaction, (InputKind)kind, day, THROUGH_NOW).count > 0)
            return true;
    return false;
}

/* From here the day takes no more inputs, and is frozen when its turn comes. One that has none is
 * given up, not forgotten, which would open a gate that was closed ahead of its time. */
static void queue_for_freezing(Transaction *transaction, const Calendar *calendar, Day *day)
{
    if (!has_inputs(transaction, day->date)) {
        ruling_give_up(transaction, calendar, day->date, "it has no inputs");
        return;
    }
    draft_forget(transaction, day_text(transaction->arena, day->date));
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
    day->gate_at_s = gate_time_s(calendar, day->date, day);
    day->closed_at_s = transaction->now_s;
    log_day(transaction, "close_gate", day, NULL);
    queue_for_freezing(transaction, calendar, day);
}

void gate_close(Transaction *transaction, const Calendar *calendar, Day *day)
{
    if (day->status == DAY_OPEN) {
        close_gate(transaction, calendar, day);
    } else if (day->status == DAY_FAILED) {
        log_day(transaction, "retry", day, day->reason);
        retry(transaction, day);
    } else if (day->status == DAY_BLOCKED) {
        log_day(transaction, "retry", day, day->reason);
        queue_for_freezing(transaction, calendar, day);
    }
    gate_advance(transaction, calendar);
}

void gate_note_input(Transaction *transaction, const Calendar *calendar, Date date)
{
    Day *day = day_find(transaction, date);
    if (day == NULL && has_inputs(transaction, date))
        day_save(transaction, &(Day){.date = date, .status = DAY_OPEN});
    else if (day != NULL && day->status != DAY_OPEN)
        queue_for_freezing(transaction, calendar, day);
    else if (day != NULL && day->gate_at_s == 0 && !has_inputs(transaction, date))
        day_forget(transaction, date);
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
        log_day(transaction, "block", day, day->reason);
    } else {
        FrozenCase frozen = {.day = day_text(arena, day->date),
                             .revision = 1,
                             .notes = json_text_write(arena, assembly.notes, NULL),
                             .text = json_text_write(arena, assembly.document, NULL)};
        day->frozen = frozen_case_add(transaction, &frozen);
    }
    day_save(transaction, day);
}

/* A day before the one that last published hands no state on. */
static bool follows_a_review(Transaction *transaction, Date date)
{
    Arena *arena = transaction->arena;
    Days held = days_in_status(transaction, DAY_REVIEW);
    const Publication *previous = publication_before(transaction, day_text(arena, date));
    for (int i = 0; i < held.count; i++)
        if (date_compare(held.at[i].date, date) < 0 &&
            (previous == NULL || strcmp(previous->day, day_text(arena, held.at[i].date)) < 0))
            return true;
    return false;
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
    return follows_a_review(transaction, date);
}

void gate_advance(Transaction *transaction, const Calendar *calendar)
{
    const char *actor = transaction->actor;
    transaction->actor = "daemon";
    Days open = days_in_status(transaction, DAY_OPEN);
    for (int i = 0; i < open.count; i++)
        if (transaction->gates_through_s >= gate_time_s(calendar, open.at[i].date, &open.at[i]))
            close_gate(transaction, calendar, &open.at[i]);
    review_end_expired(transaction);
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
    draft_forget(transaction, correction->day);
    day->frozen = frozen_case_add(transaction, correction);
    day->failures = 0;
    day->detail = NULL;
    retry(transaction, day);
}
