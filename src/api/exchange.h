/* One connection's requests, from the first line of each to its reply. */
#ifndef TGCD_API_EXCHANGE_H
#define TGCD_API_EXCHANGE_H

#include "api/server.h"
#include "budget.h"
#include "guard.h"
#include "pool.h"
#include "responses.h"

struct Server {
    Service *service;
    Store *reader;
    Limits limits;
    struct MHD_Daemon *http;
    int wake; /* an eventfd, written by the workers */
    Pool *pool;
    Studies *studies;
    Jobs waiting;
    Guard guard;
    Budget budget;
    Cache cache;
    double next_sweep_s, next_review_s;
    int jobs_out;     /* with the workers, or waiting */
    int replies_owed; /* requests that a worker has had, and that are not yet answered in full */
    bool tls;
    bool made_headway; /* some request moved on in the last turn */
};

/* The HTTP library's callbacks, each with the server as its context. */
void exchange_on_connection(void *server, struct MHD_Connection *connection, void **client,
                            enum MHD_ConnectionNotificationCode event);
void *exchange_on_target(void *server, const char *target, struct MHD_Connection *connection);
enum MHD_Result exchange_on_request(void *server, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *bytes, size_t *size, void **client);
void exchange_on_completed(void *server, struct MHD_Connection *connection, void **client,
                           enum MHD_RequestTerminationCode why);

/* Lets the connection of a job that is done send its reply. */
void exchange_resume(Job *job);

#endif
