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

/* Calls task(context, 0 .. count - 1) in no fixed order and waits for all; a NULL pool runs them
 * in turn. Each task writes only its own data, so results do not depend on the thread count. */
void workers_run(Workers *workers, int count, WorkerTask *task, void *context);

#endif
