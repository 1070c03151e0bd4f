#include "job.h"

#include <malloc.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/numbers.h"
#include "base/stopwatch.h"
#include "days/gate.h"
#include "service/log.h"

/* Long enough for another program's transaction, and short enough for a client's patience. */
static const double LOCK_PATIENCE_S = 5;
static const double BACKLOG_S = 1;
enum { LOCK_NAP_US = 100000, TRIM_AFTER_BYTES = 1 << 19 };

typedef struct {
    Job *job;
    Handler *handler;
} Step;

static bool takes_writer(const Route *route)
{
    return route->verb != GET && !(route->traits & READS_ONLY);
}

void job_arrive(Job *job, Turns *turns, double unread_s)
{
    Request *request = &job->request;
    job->turns = turns;
    job->arrived_s = stopwatch_now_s();
    job->stores = takes_writer(request->route) && !request->parameters.dry_run;
    request->may_wait = request->parameters.wait_s > 0;
    if (!job->stores) {
        job->arrival.at_s = clock_now_s();
        return;
    }
    arrivals_add(&request->service->arrivals, &job->arrival, unread_s);
    Settings settings = service_settings(request->service);
    if (*request->parameters.day)
        job->gate_s = calendar_gate_s(&settings.calendar, request->parameters.date);
}

static bool read_step(Transaction *transaction, void *context)
{
    const Step *step = context;
    Request *request = &step->job->request;
    transaction->arrived_s = step->job->arrival.at_s;
    request->transaction = transaction;
    step->handler(request);
    request->transaction = NULL;
    return true;
}

static bool write_step(Transaction *transaction, void *context)
{
    Request *request = &((const Step *)context)->job->request;
    /* A gate that is due closes first, so that this write is not among that day's inputs. An area's
     * write cannot be among them, and so leaves the gate open for any that are still unread. */
    transaction->gates_through_s = arrivals_gates_through_s(
        &request->service->arrivals, transaction->now_s, request->route->access == ACCESS_AREA);
    gate_advance(transaction, &request->settings.calendar);
    (void)read_step(transaction, context);
    return request->reply.status < 400 && !request->parameters.dry_run;
}

static void log_failure(Request *request, const char *error)
{
    log_line(LOG_ERR, "%s failed: %s", request->route->pattern, error);
    request->follow_up = NULL;
    refuse(request, INTERNAL_ERROR, "the database failed; the daemon's log says why");
}

static void run_reading(Job *job, Store *reader, Handler *handler)
{
    Request *request = &job->request;
    const char *error = reader != NULL
                            ? store_read(reader, request->arena, read_step, &(Step){job, handler})
                            : "the database is not open";
    if (error != NULL)
        log_failure(request, error);
}

static void run_writing(Job *job, Handler *handler)
{
    Request *request = &job->request;
    Store *store = request->service->store;
    const char *actor = caller_name(request->arena, &request->caller);
    const char *error = NULL;
    while ((error = store_write(store, request->arena, actor, write_step, &(Step){job, handler})) &&
           request->reply.status == 0 && store_state(store).locked &&
           stopwatch_now_s() < job->arrived_s + LOCK_PATIENCE_S)
        (void)usleep(LOCK_NAP_US);
    if (error == NULL)
        return;
    log_failure(request, error);
    StoreState state = store_state(store);
    if (state.locked)
        refuse(request, DATABASE_LOCKED, "%s, and nothing was stored; try again later", error);
    else if (state.in_doubt)
        refuse(request, STORAGE_FAILED,
               "%s; this is not stored, but may appear after a power failure: read it back", error);
    else if (state.failure != NULL)
        refuse(request, STORAGE_FAILED, "%s, and nothing was stored; try again later", error);
}

/* Whatever is costly comes before the one writer is taken. */
static void run_handlers(Job *job, Store *reader)
{
    Request *request = &job->request;
    const Route *route = request->route;
    if (route->prepare != NULL)
        run_reading(job, reader, route->prepare);
    else if ((route->traits & BODY) && takes_writer(route))
        request_parse_body(request);
    if (request->reply.status == 0 && takes_writer(route))
        run_writing(job, route->handler);
    else if (request->reply.status == 0)
        run_reading(job, reader, route->handler);
    request_drop_documents(request);
    if (request->body_size > TRIM_AFTER_BYTES)
        (void)malloc_trim(0);
}

/* A client that has only closed its own end looks the same as one that has gone, so a read is
 * dropped only from a backlog. */
static bool is_abandoned(const Job *job)
{
    return job->request.caller.token_id == 0 && *job->hung_up &&
           stopwatch_now_s() - job->arrived_s > BACKLOG_S;
}

void job_run(Job *job, Store *reader)
{
    Request *request = &job->request;
    Handler *follow_up = request->follow_up;
    arena_free(request->arena);
    request->arena = arena_new();
    request->reply = (Reply){0};
    request->follow_up = NULL;
    request->settings = service_settings(request->service);
    job->seen = store_state(request->service->store);
    job->studies_seen = studies_ended(request->studies);
    if (follow_up != NULL)
        run_reading(job, reader, follow_up);
    else if (request->service->stopping)
        refuse(request, STOPPING, "nothing was done; try again once the daemon is back");
    else if (is_abandoned(job))
        refuse(request, TOO_MANY_REQUESTS, "too many requests without a token are under way");
    else
        run_handlers(job, reader);
    if (job->stores)
        arrivals_remove(&request->service->arrivals, &job->arrival);
    if (!request->may_wait)
        request->follow_up = NULL;
    if (request->follow_up == NULL)
        request_finish_reply(request);
}

void job_share_reply(const Job *job, Job *other)
{
    Arena *arena = other->request.arena;
    Reply reply = job->request.reply;
    reply.body = arena_copy(arena, reply.body, reply.size, 1);
    const char **texts[] = {&reply.type, &reply.etag, &reply.header_value};
    for (int i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = *texts[i] != NULL ? arena_strdup(arena, *texts[i]) : NULL;
    other->request.reply = reply;
    other->request.follow_up = NULL;
    other->seen = job->seen;
}
