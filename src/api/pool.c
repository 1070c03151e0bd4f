#include "pool.h"

#include <sys/eventfd.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "queue.h"
#include "service/log.h"

typedef struct {
    Pool *pool;
    pthread_t thread;
    double busy_since_s; /* 0 while it has no job */
} Worker;

struct Pool {
    Service *service;
    int wake;

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t more;
    Queue queue;
    Jobs done;
    Worker at[WORKERS_MAX];
    int count, busy_count;
    bool stopping;
};

static void *run(void *context);

/* Gets one worker going, if there is a job for it. That one in turn rouses the next. */
static void rouse(Pool *pool)
{
    if (queue_next(&pool->queue) == NULL)
        return;
    if (pool->busy_count < pool->count) {
        pthread_cond_signal(&pool->more);
    } else if (pool->count < WORKERS_MAX) {
        Worker *worker = &pool->at[pool->count++];
        worker->pool = pool;
        worker->thread = service_start_thread(run, worker);
    }
}

/* NULL once it is time to stop. */
static Job *await_job(Worker *worker)
{
    Pool *pool = worker->pool;
    Job *job = NULL;
    pthread_mutex_lock(&pool->lock);
    while (!pool->stopping && (job = queue_next(&pool->queue)) == NULL)
        pthread_cond_wait(&pool->more, &pool->lock);
    if (job != NULL) {
        queue_start(&pool->queue, job);
        worker->busy_since_s = stopwatch_now_s();
        pool->busy_count++;
        rouse(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    return job;
}

static void hand_back(Worker *worker, Job *job)
{
    Pool *pool = worker->pool;
    Jobs ready = TAILQ_HEAD_INITIALIZER(ready);
    pthread_mutex_lock(&pool->lock);
    queue_take_alike(&pool->queue, job, &ready);
    pthread_mutex_unlock(&pool->lock);
    for (Job *other = TAILQ_FIRST(&ready); other != NULL; other = TAILQ_NEXT(other, link))
        job_share_reply(job, other);
    TAILQ_INSERT_HEAD(&ready, job, link);
    pthread_mutex_lock(&pool->lock);
    queue_end(&pool->queue, job);
    TAILQ_CONCAT(&pool->done, &ready, link);
    worker->busy_since_s = 0;
    pool->busy_count--;
    pthread_mutex_unlock(&pool->lock);
    (void)eventfd_write(pool->wake, 1);
}

static Store *open_reader(Arena *arena, const Service *service)
{
    const char *error = NULL;
    Store *reader = store_open(arena, service->database_path, STORE_READER, &error);
    if (reader == NULL)
        log_line(LOG_ERR, "%s", error);
    return reader;
}

static void *run(void *context)
{
    Worker *worker = context;
    Arena *arena = NULL;
    Store *reader = NULL;
    for (Job *job = NULL; (job = await_job(worker)) != NULL; hand_back(worker, job)) {
        if (reader == NULL) {
            arena_free(arena);
            arena = arena_new();
            reader = open_reader(arena, worker->pool->service);
        }
        job_run(job, reader);
    }
    store_close(reader);
    arena_free(arena);
    return NULL;
}

Pool *pool_new(Arena *arena, Service *service, int wake)
{
    Pool *pool = ARENA_ARRAY(arena, Pool, 1);
    pool->service = service;
    pool->wake = wake;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->more, NULL);
    queue_init(&pool->queue);
    TAILQ_INIT(&pool->done);
    return pool;
}

void pool_add(Pool *pool, Job *job)
{
    pthread_mutex_lock(&pool->lock);
    queue_add(&pool->queue, job);
    rouse(pool);
    pthread_mutex_unlock(&pool->lock);
}

Job *pool_take_done(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    Job *job = TAILQ_FIRST(&pool->done);
    if (job != NULL)
        TAILQ_REMOVE(&pool->done, job, link);
    pthread_mutex_unlock(&pool->lock);
    return job;
}

double pool_longest_s(Pool *pool)
{
    double longest_s = 0;
    pthread_mutex_lock(&pool->lock);
    for (const Worker *worker = pool->at; worker < pool->at + pool->count; worker++)
        if (worker->busy_since_s != 0)
            longest_s = larger(longest_s, stopwatch_now_s() - worker->busy_since_s);
    pthread_mutex_unlock(&pool->lock);
    return longest_s;
}

void pool_stop(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->more);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->count; i++)
        pthread_join(pool->at[i].thread, NULL);
}
