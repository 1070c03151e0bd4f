#include "daemon/scheduler.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/stopwatch.h"
#include "days/documents.h"
#include "days/fields.h"
#include "days/gate.h"
#include "service/child.h"
#include "service/log.h"
#include "store/audit_log.h"
#include "timekeeping.h"

static const double TICK_S = 0.2, TICK_WHILE_FAILING_S = 1;
/* The child's own limit leaves it time to fall back and to write. */
static const double SHARE_OF_DEADLINE = 0.9;
enum { NAP_US = 20000, SHORT_NAP_US = 2000, ENTRIES_PER_TICK = 1000 };

typedef struct {
    Service *service;
    double next_tick_s;
    int64_t logged_through; /* the last entry of the audit log that the journal has had */
    bool failing;
    Timekeeping timekeeping, after_tick; /* the latter counts once the tick is written */
} Scheduler;

/* One attempt at one frozen case. */
typedef struct {
    Scheduler *scheduler;
    Arena *arena;
    Settings settings;
    const FrozenCase *frozen;
    const char *result_text;
    const Document *documents;
    atomic_bool built;
    const char *failure;
    bool unwanted;
    Problems problems;
} Attempt;

/* True if it was written. A failure is logged when it begins, not each time it is met. */
static bool write_to_store(Scheduler *scheduler, TransactionWork *work, void *context)
{
    Arena *arena = arena_new();
    const char *error = store_write(scheduler->service->store, arena, "daemon", work, context);
    if (error != NULL && !scheduler->failing)
        log_line(LOG_CRIT, "cannot write to the database: %s; trying again every second", error);
    scheduler->failing = error != NULL || store_state(scheduler->service->store).failure != NULL;
    scheduler->service->scheduler_seen_s = stopwatch_now_s();
    arena_free(arena);
    return error == NULL;
}

static bool advance(Transaction *transaction, void *context)
{
    Scheduler *scheduler = context;
    Service *service = scheduler->service;
    Settings settings = service_settings(service);
    scheduler->after_tick = timekeeping_tick(scheduler->timekeeping, transaction, service);
    transaction->gates_through_s =
        arrivals_gates_through_s(&service->arrivals, transaction->now_s, true);
    gate_advance(transaction, &settings.calendar);
    return true;
}

static void log_entry(Transaction *transaction, const AuditEntry *entry)
{
    const json_t *detail = transaction_parse(transaction, entry->detail);
    const char *day = text_field(detail, "date");
    if (strcmp(entry->action, "close_gate") == 0)
        log_line(LOG_INFO, "%s: the gate was closed by the %s", day, entry->actor);
    else if (strcmp(entry->action, "block") == 0)
        log_line(LOG_WARNING, "%s is blocked: %s", day, text_field(detail, "reason"));
    else if (strcmp(entry->action, "fail") == 0)
        log_line(LOG_ERR, "%s failed: %s", day, text_field(detail, "reason"));
    else if (strcmp(entry->action, "publish") == 0)
        log_line(LOG_INFO, "%s: revision %.0f is published", day, number_field(detail, "revision"));
    else if (strcmp(entry->action, "hold") == 0)
        log_line(LOG_WARNING, "%s waits for the operator's approval", day);
    else if (strcmp(entry->action, "review_expired") == 0)
        log_line(LOG_WARNING, "%s: nobody approved it in time", day);
    else if (json_is_string(field(detail, "reason")))
        log_line(LOG_NOTICE, "%s%s: %s by the %s: %s", day, text_field(detail, "month"),
                 entry->action, entry->actor, text_field(detail, "reason"));
}

/* Told from the audit log, the journal hears only of what was committed, by whichever thread. */
static bool log_news(Transaction *transaction, void *context)
{
    Scheduler *scheduler = context;
    if (scheduler->logged_through < 0)
        scheduler->logged_through = audit_log_last(transaction);
    AuditEntries news = audit_log_after(transaction, scheduler->logged_through, ENTRIES_PER_TICK);
    for (int i = 0; i < news.count; i++) {
        log_entry(transaction, &news.at[i]);
        scheduler->logged_through = news.at[i].sequence;
    }
    return true;
}

static void tell_journal(Scheduler *scheduler)
{
    Arena *arena = arena_new();
    (void)store_read(scheduler->service->store, arena, log_news, scheduler);
    arena_free(arena);
}

static void tick_if_due(Scheduler *scheduler)
{
    if (stopwatch_now_s() < scheduler->next_tick_s)
        return;
    timekeeping_report(&scheduler->timekeeping, scheduler->service);
    bool written = write_to_store(scheduler, advance, scheduler);
    if (written)
        scheduler->timekeeping = scheduler->after_tick;
    tell_journal(scheduler);
    scheduler->next_tick_s = stopwatch_now_s() + (written ? TICK_S : TICK_WHILE_FAILING_S);
}

static void show_progress(const Attempt *attempt, const char *phase, int round, double gap)
{
    Activity activity = {.round = round, .gap = gap};
    (void)snprintf(activity.day.text, sizeof activity.day.text, "%s", attempt->frozen->day);
    (void)snprintf(activity.phase, sizeof activity.phase, "%.*s",
                   (int)strspn(phase, "abcdefghijklmnopqrstuvwxyz_- "), phase);
    service_set_activity(attempt->scheduler->service, &activity);
}

static void on_child_line(void *context, const char *line)
{
    Attempt *attempt = context;
    json_auto_t *progress = json_loads(line, 0, NULL);
    if (field(progress, "phase") == NULL)
        problems_add(&attempt->problems, "", "%s", line);
    else
        show_progress(attempt, text_field(progress, "phase"),
                      (int)json_integer_value(field(progress, "round")),
                      json_is_number(field(progress, "gap")) ? number_field(progress, "gap") : NAN);
}

static bool check_wanted(Transaction *transaction, void *context)
{
    Attempt *attempt = context;
    attempt->unwanted = !gate_wants(transaction, attempt->frozen) && transaction->error == NULL;
    return true;
}

/* Other days' gates go on closing while this one clears. */
static bool go_on(void *context)
{
    Attempt *attempt = context;
    Scheduler *scheduler = attempt->scheduler;
    tick_if_due(scheduler);
    Arena *arena = arena_new();
    (void)store_read(scheduler->service->store, arena, check_wanted, attempt);
    arena_free(arena);
    return !scheduler->service->stopping && !attempt->unwanted;
}

static ChildOutcome run_solver(Attempt *attempt)
{
    const ClearingSettings *clearing = &attempt->settings.clearing;
    const char *arguments[9] = {
        service_program(attempt->scheduler->service, &attempt->settings),
        "clear",
        "-",
        arena_printf(attempt->arena, "--method=%s", method_name(clearing->method)),
        "--progress=json",
        arena_printf(attempt->arena, "--time-limit=%g",
                     SHARE_OF_DEADLINE * clearing->deadline_seconds),
    };
    const char **next = arguments + 6;
    if (clearing->threads > 0)
        *next++ = arena_printf(attempt->arena, "--threads=%d", clearing->threads);
    if (clearing->gap > 0)
        *next = arena_printf(attempt->arena, "--gap=%.15g", clearing->gap);
    return child_run(attempt->arena, &(ChildJob){.arguments = arguments,
                                                 .input = attempt->frozen->text,
                                                 .deadline_s = clearing->deadline_seconds,
                                                 .on_line = on_child_line,
                                                 .go_on = go_on,
                                                 .context = attempt});
}

static bool record_outcome(Transaction *transaction, void *context)
{
    Attempt *attempt = context;
    if (attempt->failure == NULL)
        review_or_publish(transaction, &attempt->settings.review, attempt->frozen,
                          attempt->documents);
    else
        gate_fail(transaction, attempt->frozen, attempt->failure, &attempt->problems,
                  attempt->settings.clearing.retry_seconds);
    return true;
}

/* On a full disk the result waits in memory until there is room. */
static void record_until_written(Attempt *attempt)
{
    Scheduler *scheduler = attempt->scheduler;
    while (!write_to_store(scheduler, record_outcome, attempt) && !scheduler->service->stopping) {
        double again_s = stopwatch_now_s() + TICK_WHILE_FAILING_S;
        while (stopwatch_now_s() < again_s && !scheduler->service->stopping)
            (void)usleep(NAP_US);
    }
}

static void *build_documents(void *context)
{
    Attempt *attempt = context;
    attempt->documents =
        documents_build(attempt->arena, attempt->frozen, attempt->result_text, &attempt->problems);
    attempt->built = true;
    return NULL;
}

/* On a thread of its own, so that gates go on closing however long a large day takes. Past the
 * clearing's deadline the ticks stop, and the watchdog sees a hang. */
static void verify_and_build(Attempt *attempt)
{
    double deadline_s = stopwatch_now_s() + attempt->settings.clearing.deadline_seconds;
    pthread_t thread = service_start_thread(build_documents, attempt);
    while (!attempt->built && stopwatch_now_s() < deadline_s) {
        tick_if_due(attempt->scheduler);
        (void)usleep(SHORT_NAP_US);
    }
    pthread_join(thread, NULL);
}

static void clear_and_publish(Attempt *attempt)
{
    Service *service = attempt->scheduler->service;
    double start_s = stopwatch_now_s();
    show_progress(attempt, "starting", 0, NAN);
    ChildOutcome outcome = run_solver(attempt);
    if (outcome.failure != NULL && (service->stopping || attempt->unwanted))
        return;
    if (outcome.failure != NULL) {
        attempt->failure = arena_printf(attempt->arena, "the solver %s", outcome.failure);
    } else {
        Activity last = service_activity(service);
        show_progress(attempt, "publishing", last.round, last.gap);
        attempt->result_text = outcome.output;
        verify_and_build(attempt);
        if (attempt->documents == NULL)
            attempt->failure = "the solver's result did not pass verification";
    }
    if (attempt->failure != NULL) {
        service->clearings_failed++;
        log_problems(LOG_ERR, attempt->frozen->day, &attempt->problems);
    }
    service->last_clearing_s = stopwatch_now_s() - start_s;
    record_until_written(attempt);
}

static bool find_next(Transaction *transaction, void *context)
{
    ((Attempt *)context)->frozen = gate_next_case(transaction);
    return true;
}

static void clear_next_day(Scheduler *scheduler)
{
    Arena *arena = arena_new();
    Attempt attempt = {.scheduler = scheduler,
                       .arena = arena,
                       .settings = service_settings(scheduler->service),
                       .problems = {.arena = arena}};
    bool found = store_read(scheduler->service->store, arena, find_next, &attempt) == NULL &&
                 attempt.frozen != NULL;
    if (found)
        clear_and_publish(&attempt);
    arena_free(arena);
    if (!found)
        return;
    service_set_activity(scheduler->service, &(Activity){.gap = NAN});
    scheduler->next_tick_s = 0;
    (void)malloc_trim(0);
}

static void *run(void *context)
{
    Scheduler scheduler = {.service = context, .logged_through = -1};
    tell_journal(&scheduler);
    uint64_t seen = UINT64_MAX;
    while (!scheduler.service->stopping) {
        bool due = stopwatch_now_s() >= scheduler.next_tick_s;
        tick_if_due(&scheduler);
        uint64_t commits = store_state(scheduler.service->store).commits;
        if (due || commits != seen)
            clear_next_day(&scheduler);
        else
            (void)usleep(NAP_US);
        seen = commits;
    }
    tell_journal(&scheduler);
    return NULL;
}

pthread_t scheduler_start(Service *service)
{
    return service_start_thread(run, service);
}
