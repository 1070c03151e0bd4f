/* Runs independent tasks on several cores. */
#ifndef TGCD_BASE_WORKERS_H
#define TGCD_BASE_WORKERS_H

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

#endif
