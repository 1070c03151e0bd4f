/* A request that needs the database, on its way through a worker. */
#ifndef TGCD_API_JOB_H
#define TGCD_API_JOB_H

#include "request.h"

/* How one caller stands in the queue. All zero to start. */
typedef struct {
    bool storing, reading, has_large_body; /* its jobs that are running */
    uint64_t last_turn;
} Turns;

typedef struct Job {
    Request request;
    Turns *turns;               /* its caller's */
    const atomic_bool *hung_up; /* true once the client has closed its end */

    Arrival arrival;
    bool stores;    /* it may change the database: no read, and no dry run */
    int64_t gate_s; /* of the day that it is about, before any extension; 0 for none */

    double arrived_s; /* on the stopwatch */
    uint64_t turn;    /* the queue's when it was added, and then when it started */
    StoreState seen;  /* as of just before the reply was made */
    int studies_seen;

    TAILQ_ENTRY(Job) link;       /* in the queue, then among the done, and perhaps the waiting */
    TAILQ_ENTRY(Job) store_link; /* among those that store, in order of arrival */
} Job;

typedef TAILQ_HEAD(Jobs, Job) Jobs;

/* Notes that the request was complete `unread_s` ago. A gate waits for it until it has been run. */
void job_arrive(Job *job, Turns *turns, double unread_s);

/* Runs its handler, or its follow-up. All that is only read is read from `reader`, which is NULL if
 * the database could not be opened. */
void job_run(Job *job, Store *reader);

/* Gives another job a copy of this one's reply, in place of running it. */
void job_share_reply(const Job *job, Job *other);

#endif
