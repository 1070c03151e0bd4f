/* Runs independent tasks on several cores. */
#ifndef TGCD_BASE_WORKERS_H
#define TGCD_BASE_WORKERS_H

#include <stdbool.h>

typedef struct Workers Workers;
typedef void WorkerTask(void *context, int index);

/* The cores that this process may use. */
int workers_core_count(void);

/* A pool of `thread_count` threads, the caller among them; 0 means one a core. */
Workers *workers_new(int thread_count);

/* Ends the pool's threads; NULL is allowed. */
void workers_free(Workers *workers);

/* The pool's threads, the caller among them, and the calling thread's number among those, from 0.
 * With these, tasks can share scratch space by thread. */
int workers_thread_count(const Workers *workers);
int workers_thread_number(const Workers *workers);

/* Calls task(context, 0 .. count - 1) in no fixed order and waits for all; a NULL pool runs them
 * in turn. Each task writes only its own data, so results do not depend on the thread count. */
void workers_run(Workers *workers, int count, WorkerTask *task, void *context);

/* Tasks that the caller does not wait for at once. They may run tasks of their own on the pool. */
typedef struct WorkerJob {
    WorkerTask *task;
    void *context;
    int count;
    int taken, finished;    /* the pool's; 0 at first */
    struct WorkerJob *next; /* the pool's */
} WorkerJob;

/* Hands the job over; a NULL pool runs it at once. It must stay in place until it is awaited. */
void workers_begin(Workers *workers, WorkerJob *job);

/* Whether awaiting it would return at once. */
bool workers_has_ended(Workers *workers, const WorkerJob *job);

/* Returns once the job has ended, and works on it or on others till then. */
void workers_await(Workers *workers, WorkerJob *job);

#endif
