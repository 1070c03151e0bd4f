/* The threads that run every handler that needs the database, so that the network's never waits.
 * They are started as they are needed, and each reads from a connection of its own. */
#ifndef TGCD_API_POOL_H
#define TGCD_API_POOL_H

#include "job.h"

/* Room for every province to write at once, with as many callers reading. */
enum { WORKERS_MAX = 64 };

typedef struct Pool Pool;

/* A pool that lives in the arena. It writes to the eventfd `wake` when a job is done. */
Pool *pool_new(Arena *arena, Service *service, int wake);

/* Hands a job over until it comes back as done. */
void pool_add(Pool *pool, Job *job);

/* A job that has been run, or NULL. */
Job *pool_take_done(Pool *pool);

/* How long the oldest of the running jobs has run; 0 if none is running. */
double pool_longest_s(Pool *pool);

/* Ends the threads, once every job has come back. */
void pool_stop(Pool *pool);

#endif
