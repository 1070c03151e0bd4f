#include "base/workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>

enum { THREADS_MAX = 256 };

struct Workers {
    pthread_mutex_t lock;   /* guards every field below, and the jobs' */
    pthread_cond_t changed; /* a job began or ended, or a thread started or must stop */
    pthread_t threads[THREADS_MAX];
    int thread_count, started_count;
    bool stopping;
    WorkerJob *open; /* those with tasks left to take, the oldest first */
};

int workers_core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

static WorkerJob **place_of(Workers *workers, const WorkerJob *job)
{
    WorkerJob **place = &workers->open;
    while (*place != job)
        place = &(*place)->next;
    return place;
}

/* Runs one of the job's tasks or, with no job, waits for a change. The lock is held on entry and on
 * return. */
static void work_on(Workers *workers, WorkerJob *job)
{
    if (job == NULL) {
        pthread_cond_wait(&workers->changed, &workers->lock);
        return;
    }
    int index = job->taken++;
    if (job->taken == job->count)
        *place_of(workers, job) = job->next;
    pthread_mutex_unlock(&workers->lock);
    job->task(job->context, index);
    pthread_mutex_lock(&workers->lock);
    if (++job->finished == job->count)
        pthread_cond_broadcast(&workers->changed);
}

static void *serve_tasks(void *argument)
{
    Workers *workers = argument;
    pthread_mutex_lock(&workers->lock);
    workers->started_count++;
    pthread_cond_broadcast(&workers->changed);
    while (!workers->stopping)
        work_on(workers, workers->open);
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

Workers *workers_new(int thread_count)
{
    int wanted = (thread_count > 0 ? thread_count : workers_core_count()) - 1;
    Workers *workers = wanted > 0 ? calloc(1, sizeof *workers) : NULL;
    if (workers == NULL)
        return NULL;
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->changed, NULL);
    /* A thread that cannot start costs only speed. */
    while (workers->thread_count < wanted && workers->thread_count < THREADS_MAX &&
           pthread_create(&workers->threads[workers->thread_count], NULL, serve_tasks, workers) ==
               0)
        workers->thread_count++;
    /* A thread that is still starting may hold a lock, which a fork would copy locked. */
    pthread_mutex_lock(&workers->lock);
    while (workers->started_count < workers->thread_count)
        pthread_cond_wait(&workers->changed, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
    return workers;
}

void workers_free(Workers *workers)
{
    if (workers == NULL)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->thread_count; i++)
        pthread_join(workers->threads[i], NULL);
    pthread_cond_destroy(&workers->changed);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}

int workers_thread_count(const Workers *workers)
{
    return workers == NULL ? 1 : workers->thread_count + 1;
}

int workers_thread_number(const Workers *workers)
{
    int number = workers_thread_count(workers) - 1;
    while (number > 0 && !pthread_equal(workers->threads[number - 1], pthread_self()))
        number--;
    return number;
}

void workers_begin(Workers *workers, WorkerJob *job)
{
    if (workers == NULL || job->count == 0) {
        for (; job->finished < job->count; job->finished++)
            job->task(job->context, job->taken++);
        return;
    }
    pthread_mutex_lock(&workers->lock);
    *place_of(workers, NULL) = job;
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
}

bool workers_has_ended(Workers *workers, const WorkerJob *job)
{
    if (workers == NULL)
        return true;
    pthread_mutex_lock(&workers->lock);
    bool ended = job->finished == job->count;
    pthread_mutex_unlock(&workers->lock);
    return ended;
}

void workers_await(Workers *workers, WorkerJob *job)
{
    if (workers == NULL)
        return;
    pthread_mutex_lock(&workers->lock);
    while (job->finished < job->count)
        work_on(workers, job->taken < job->count ? job : workers->open);
    pthread_mutex_unlock(&workers->lock);
}

void workers_run(Workers *workers, int count, WorkerTask *task, void *context)
{
    Workers *pool = count > 1 ? workers : NULL;
    WorkerJob job = {.task = task, .context = context, .count = count};
    workers_begin(pool, &job);
    workers_await(pool, &job);
}
