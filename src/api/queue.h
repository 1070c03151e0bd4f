/* Which job runs next. Callers take turns, and none waits for another's job unless the outcome
 * depends on their order. One thread at a time may use a queue. */
#ifndef TGCD_API_QUEUE_H
#define TGCD_API_QUEUE_H

#include "job.h"

/* Parsing takes up to 80 times a body's size, so only a few large ones are parsed at once.
 * Anonymous callers can be many, and so share a few workers. */
enum { LARGE_BODY_BYTES = 1 << 20, LARGE_JOBS_MAX = 4, ANONYMOUS_JOBS_MAX = 4 };

typedef struct {
    Jobs queued;
    Jobs stores; /* queued or running */
    int large_running, anonymous_running;
    uint64_t turn;
} Queue;

/* Prepares an empty queue. */
void queue_init(Queue *queue);

/* Adds a job behind all that arrived before it. */
void queue_add(Queue *queue, Job *job);

/* The job that should start now, or NULL. */
Job *queue_next(const Queue *queue);

/* Note that a job from queue_next() starts, and that it has ended. */
void queue_start(Queue *queue, Job *job);
void queue_end(Queue *queue, Job *job);

/* Moves to `alike` the queued jobs that ask for the public reply that a running job has just made,
 * and that asked before it started. A crowd that polls one status then costs one reading. */
void queue_take_alike(Queue *queue, const Job *answered, Jobs *alike);

#endif
