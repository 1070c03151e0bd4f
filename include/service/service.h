/* What the daemon's threads share. */
#ifndef TGCD_SERVICE_SERVICE_H
#define TGCD_SERVICE_SERVICE_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/date.h"
#include "service/arrivals.h"
#include "service/lateness.h"
#include "service/settings.h"
#include "store/store.h"

/* The clearing under way. */
typedef struct {
    DateText day; /* empty if there is none */
    char phase[32];
    int round;
    double gap; /* NAN while none is proven */
} Activity;

typedef struct {
    Store *store; /* the one writer */
    const char *database_path;
    Arrivals arrivals;
    Lateness lateness;
    char own_program[4096];
    atomic_bool stopping;

    /* For the metrics: counts since the start, and the last clearing's length. */
    atomic_llong clearings_failed, replies_by_class[6];
    _Atomic double last_clearing_s;

    /* When the scheduler last came round, on the stopwatch. */
    _Atomic double scheduler_seen_s;

    pthread_mutex_t lock; /* of the two below */
    Settings settings;
    Activity activity;
} Service;

/* Prepares a service, which needs no freeing. */
void service_init(Service *service, Store *store, const char *database_path,
                  const Settings *settings);

/* A copy of the settings in force, and their replacement. */
Settings service_settings(Service *service);
void service_set_settings(Service *service, const Settings *settings);

/* The same for the activity. */
Activity service_activity(Service *service);
void service_set_activity(Service *service, const Activity *activity);

/* The program that clears and studies under these settings. */
const char *service_program(const Service *service, const Settings *settings);

/* Starts a thread, or ends the process. */
pthread_t service_start_thread(void *(*run)(void *), void *context);

#endif
