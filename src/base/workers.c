#include "base/workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>

enum { THREADS_MAX = 256 };

struct Workers {
    pthread_mutex_t lock; /* guards every field below */
    pthread_cond_t work_posted, work_done;
    pthread_t threads[THREADS_MAX];
    int thread_count, started_count;
    bool stopping;
    WorkerTask *task;
    void *context;
    int count, taken, finished;
};

int workers_core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/* Runs tasks until none is left to take. The lock is held on entry and on return. */
static void take_tasks(Workers *workers)
{
    while (workers->taken < workers->count) {
        int index = workers->taken++;
        pthread_mutex_unlock(&workers->lock);
        workers->task(workers->context, index);
        pthread_mutex_lock(&workers->lock);
        if (++workers->finished == workers->count)
            pthread_cond_signal(&workers->work_done);
    }
}

static void *serve_tasks(void *argument)
{
    Workers *workers = argument;
    pthread_mutex_lock(&workers->lock);
    workers->started_count++;
    pthread_cond_signal(&workers->work_done);
    while (!workers->stopping) {
        take_tasks(workers);
        if (!workers->stopping)
            pthread_cond_wait(&workers->work_posted, &workers->lock);
    }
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
    pthread_cond_init(&workers->work_posted, NULL);
    pthread_cond_init(&workers->work_done, NULL);
    /* A thread that cannot start costs only speed. */
    while (workers->thread_count < wanted && workers->thread_count < THREADS_MAX &&
           pthread_create(&workers->threads[workers->thread_count], NULL, serve_tasks, workers) ==
               0)
        workers->thread_count++;
    /* A thread that is still starting may hold a lock, which a fork would copy locked. */
    pthread_mutex_lock(&workers->lock);
    while (workers->started_count < workers->thread_count)
        pthread_cond_wait(&workers->work_done, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
    return workers;
}

void workers_free(Workers *workers)
{
    if (workers == NULL)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->work_posted);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->thread_count; i++)
        pthread_join(workers->threads[i], NULL);
    pthread_cond_destroy(&workers->work_posted);
    pthread_cond_destroy(&workers->work_done);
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

void workers_run(Workers *workers, int count, WorkerTask *task, void *context)
{
    if (workers == NULL || count < 2) {
        for (int index = 0; index < count; index++)
            task(context, index);
        return;
    }
    pthread_mutex_lock(&workers->lock);
    workers->task = task;
    workers->context = context;
    workers->count = count;
    workers->taken = workers->finished = 0;
    pthread_cond_broadcast(&workers->work_posted);
    take_tasks(workers);
    while (workers->finished < count)
        pthread_cond_wait(&workers->work_done, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
}
