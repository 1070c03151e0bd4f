#include "worker.h"

#include <malloc.h>
#include <sys/eventfd.h>
#include <time.h>

#include "base/stopwatch.h"
#include "days/gate.h"
#include "service/log.h"

enum { CALLER_SLOTS = 1024, LARGE_BODY_BYTES = 1 << 19 };
enum { IDLE_NAP_NS = 500000000, WAITING_NAP_NS = 10000000, SECOND_NS = 1000000000 };

struct Worker {
    Service *service;
    Studies *studies;
    int wake;
    pthread_t thread;
    Job *waiting; /* for a clearing or a study; the thread's own */

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t more;
    Job *queued, *done; /* newest first */
    uint64_t turn, last_turn[CALLER_SLOTS];
    bool stopping;
};

typedef struct {
    Request *request;
    Handler *handler;
    bool writes;
} Run;

static bool run_handler(Transaction *transaction, void *context)
{
    const Run *run = context;
    Request *request = run->request;
    request->transaction = transaction;
    /* A gate that is due closes first, so that this write is not among that day's inputs. */
    if (run->writes)
        gate_advance(transaction, &request->settings.calendar);
    run->handler(request);
    request->transaction = NULL;
    return request->reply.status < 400 && !request->parameters.dry_run;
}

static void refuse_for_store(Request *request, bool writes, const char *error)
{
    log_line(LOG_ERR, "%s failed: %s", request->route->pattern, error);
    request->follow_up = NULL;
    if (writes && store_state(request->service->store).failure != NULL)
        refuse(request, STORAGE_FAILED, "%s, and nothing was stored; try again later", error);
    else
        refuse(request, INTERNAL_ERROR, "the database failed; the daemon's log says why");
}

static void run_job(Worker *worker, Job *job, Handler *handler, bool writes)
{
    Request *request = &job->request;
    Store *store = worker->service->store;
    arena_free(request->arena);
    request->arena = arena_new();
    request->reply = (Reply){0};
    request->follow_up = NULL;
    request->studies = worker->studies;
    request->settings = service_settings(worker->service);
    job->seen = store_state(store);
    job->studies_seen = studies_ended(worker->studies);
    Run run = {request, handler, writes};
    const char *error =
        writes ? store_write(store, request->arena, caller_name(request->arena, &request->caller),
                             run_handler, &run)
               : store_read(store, request->arena, run_handler, &run);
    if (error != NULL)
        refuse_for_store(request, writes, error);
    request_tag_reply(request);
    if (request->body_size > LARGE_BODY_BYTES)
        (void)malloc_trim(0);
}

static void push(Job **list, Job *job)
{
    job->next = *list;
    *list = job;
}

static void hand_back(Worker *worker, Job *job)
{
    pthread_mutex_lock(&worker->lock);
    push(&worker->done, job);
    pthread_mutex_unlock(&worker->lock);
    (void)eventfd_write(worker->wake, 1);
}

static void finish_or_wait(Worker *worker, Job *job, bool out_of_time)
{
    if (job->request.follow_up != NULL && !out_of_time)
        push(&worker->waiting, job);
    else
        hand_back(worker, job);
}

static void revisit_waiting(Worker *worker, bool stopping)
{
    StoreState now = store_state(worker->service->store);
    Job *next = worker->waiting;
    worker->waiting = NULL;
    for (Job *job = next; job != NULL; job = next) {
        next = job->next;
        bool out_of_time = stopping || stopwatch_now_s() >= job->wait_until_s;
        if (out_of_time || job->seen.commits != now.commits || job->seen.failure != now.failure ||
            job->studies_seen != studies_ended(worker->studies))
            run_job(worker, job, job->request.follow_up, false);
        finish_or_wait(worker, job, out_of_time);
    }
}

static uint64_t *last_turn_of(Worker *worker, const Job *job)
{
    return &worker->last_turn[job->request.caller.token_id % CALLER_SLOTS];
}

/* The oldest job of the caller that was served longest ago. All anonymous callers count as one. */
static Job *take_next(Worker *worker)
{
    Job **best = &worker->queued;
    for (Job **link = best; *link != NULL; link = &(*link)->next)
        if (*last_turn_of(worker, *link) <= *last_turn_of(worker, *best))
            best = link;
    Job *job = *best;
    if (job != NULL) {
        *best = job->next;
        *last_turn_of(worker, job) = ++worker->turn;
    }
    return job;
}

static Job *await_job(Worker *worker, bool *stopping)
{
    struct timespec until;
    (void)clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += worker->waiting != NULL ? WAITING_NAP_NS : IDLE_NAP_NS;
    until.tv_sec += until.tv_nsec / SECOND_NS;
    until.tv_nsec %= SECOND_NS;
    pthread_mutex_lock(&worker->lock);
    int code = 0;
    while (worker->queued == NULL && !worker->stopping && code == 0)
        code = pthread_cond_clockwait(&worker->more, &worker->lock, CLOCK_MONOTONIC, &until);
    *stopping = worker->stopping;
    Job *job = take_next(worker);
    pthread_mutex_unlock(&worker->lock);
    return job;
}

static void start_job(Worker *worker, Job *job, bool stopping)
{
    Request *request = &job->request;
    job->wait_until_s = stopwatch_now_s() + request->parameters.wait_s;
    if (stopping)
        refuse(request, STOPPING, "nothing was done; try again once the daemon is back");
    else
        run_job(worker, job, request->route->handler, request->route->verb != GET);
    finish_or_wait(worker, job, request->parameters.wait_s == 0);
}

static void *run(void *context)
{
    Worker *worker = context;
    bool stopping = false;
    Job *job = NULL;
    while (!stopping || job != NULL) {
        job = await_job(worker, &stopping);
        if (job != NULL)
            start_job(worker, job, stopping);
        revisit_waiting(worker, stopping);
        worker->service->worker_seen_s = stopwatch_now_s();
    }
    studies_free(worker->studies);
    return NULL;
}

Worker *worker_start(Arena *arena, Service *service, int wake)
{
    Worker *worker = ARENA_ARRAY(arena, Worker, 1);
    worker->service = service;
    worker->studies = studies_new(arena, service);
    worker->wake = wake;
    pthread_mutex_init(&worker->lock, NULL);
    pthread_cond_init(&worker->more, NULL);
    worker->thread = service_start_thread(run, worker);
    return worker;
}

void worker_add(Worker *worker, Job *job)
{
    pthread_mutex_lock(&worker->lock);
    push(&worker->queued, job);
    pthread_cond_signal(&worker->more);
    pthread_mutex_unlock(&worker->lock);
}

Job *worker_take_done(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    Job *job = worker->done;
    if (job != NULL)
        worker->done = job->next;
    pthread_mutex_unlock(&worker->lock);
    return job;
}

void worker_stop(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    worker->stopping = true;
    pthread_cond_signal(&worker->more);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
}
