/* The thread that runs every handler that needs the database, so that the network's never waits. */
#ifndef TGCD_API_WORKER_H
#define TGCD_API_WORKER_H

#include "request.h"

typedef struct Worker Worker;

typedef struct Job {
    Request request;
    StoreState seen; /* as of just before the reply was made */
    int studies_seen;
    double wait_until_s;
    struct Job *next;
} Job;

/* Starts a worker that lives in the arena. It writes to the eventfd `wake` when a job is done. */
Worker *worker_start(Arena *arena, Service *service, int wake);

/* Hands a job over until it comes back as done. Callers take turns, however much one has queued. */
void worker_add(Worker *worker, Job *job);

/* A job that has its reply, or NULL. */
Job *worker_take_done(Worker *worker);

/* Gives every job some reply, and ends the thread and any study. */
void worker_stop(Worker *worker);

#endif
