#include "queue.h"

#include <string.h>

void queue_init(Queue *queue)
{
    *queue = (Queue){0};
    TAILQ_INIT(&queue->queued);
    TAILQ_INIT(&queue->stores);
}

void queue_add(Queue *queue, Job *job)
{
    job->turn = queue->turn;
    TAILQ_INSERT_TAIL(&queue->queued, job, link);
    if (job->stores)
        TAILQ_INSERT_TAIL(&queue->stores, job, store_link);
}

/* A workbook may unpack to any size. */
static bool is_large(const Job *job)
{
    const Request *request = &job->request;
    bool zipped = request->body_size > 2 && memcmp(request->body, "PK", 2) == 0;
    return zipped || request->body_size > LARGE_BODY_BYTES;
}

static bool is_anonymous(const Job *job)
{
    return job->request.caller.token_id == 0;
}

/* One caller's writes keep their order. An area's follow nobody else's. The operator's follow those
 * of the same day, whose gate they may close, and those that may hold a gate open past its time,
 * which would otherwise let them into that day. */
static bool must_follow(const Job *job, const Job *earlier)
{
    if (job->turns == earlier->turns)
        return true;
    if (job->request.route->access == ACCESS_AREA || earlier->gate_s == 0)
        return false;
    return strcmp(job->request.parameters.day, earlier->request.parameters.day) == 0 ||
           earlier->gate_s <= job->arrival.at_s;
}

static bool may_start(const Queue *queue, const Job *job)
{
    const Turns *turns = job->turns;
    if ((job->stores ? turns->storing : turns->reading) ||
        (is_large(job) && (turns->has_large_body || queue->large_running >= LARGE_JOBS_MAX)) ||
        (is_anonymous(job) && queue->anonymous_running >= ANONYMOUS_JOBS_MAX))
        return false;
    const Job *earlier = job->stores ? TAILQ_FIRST(&queue->stores) : job;
    while (earlier != job && !must_follow(job, earlier))
        earlier = TAILQ_NEXT(earlier, store_link);
    return earlier == job;
}

/* The oldest job of the caller that was served longest ago. */
Job *queue_next(const Queue *queue)
{
    Job *best = NULL;
    for (Job *job = TAILQ_FIRST(&queue->queued); job != NULL; job = TAILQ_NEXT(job, link))
        if ((best == NULL || job->turns->last_turn < best->turns->last_turn) &&
            may_start(queue, job))
            best = job;
    return best;
}

static void count_running(Queue *queue, const Job *job, bool running)
{
    int change = running ? 1 : -1;
    *(job->stores ? &job->turns->storing : &job->turns->reading) = running;
    if (is_large(job)) {
        job->turns->has_large_body = running;
        queue->large_running += change;
    }
    if (is_anonymous(job))
        queue->anonymous_running += change;
}

void queue_start(Queue *queue, Job *job)
{
    TAILQ_REMOVE(&queue->queued, job, link);
    job->turns->last_turn = job->turn = ++queue->turn;
    count_running(queue, job, true);
}

void queue_end(Queue *queue, Job *job)
{
    count_running(queue, job, false);
    if (job->stores)
        TAILQ_REMOVE(&queue->stores, job, store_link);
    job->stores = false; /* a follow-up only reads */
}

void queue_take_alike(Queue *queue, const Job *answered, Jobs *alike)
{
    const Request *made = &answered->request;
    if (made->cache_key == NULL || made->follow_up != NULL || made->reply.status != 200)
        return;
    Job *next = NULL;
    for (Job *job = TAILQ_FIRST(&queue->queued); job != NULL && job->turn < answered->turn;
         job = next) {
        next = TAILQ_NEXT(job, link);
        const Request *asked = &job->request;
        if (asked->may_wait || asked->cache_key == NULL ||
            strcmp(asked->cache_key, made->cache_key) != 0)
            continue;
        TAILQ_REMOVE(&queue->queued, job, link);
        TAILQ_INSERT_TAIL(alike, job, link);
    }
}
