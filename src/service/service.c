#include "service/service.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/stopwatch.h"
#include "service/log.h"

void service_init(Service *service, Store *store, const char *database_path,
                  const Settings *settings)
{
    *service = (Service){.store = store, .database_path = database_path, .settings = *settings};
    pthread_mutex_init(&service->lock, NULL);
    pthread_mutex_init(&service->arrivals.lock, NULL);
    pthread_mutex_init(&service->lateness.lock, NULL);
    clock_set_steady_s(settings->clock_steady_seconds);
    service->scheduler_seen_s = stopwatch_now_s();
    /* Read now: once an upgrade has replaced the file, the link no longer names it. */
    if (readlink("/proc/self/exe", service->own_program, sizeof service->own_program - 1) < 0)
        log_line(LOG_ERR, "cannot find this program's file; set [clearing] program");
}

Settings service_settings(Service *service)
{
    pthread_mutex_lock(&service->lock);
    Settings settings = service->settings;
    pthread_mutex_unlock(&service->lock);
    return settings;
}

void service_set_settings(Service *service, const Settings *settings)
{
    pthread_mutex_lock(&service->lock);
    service->settings = *settings;
    pthread_mutex_unlock(&service->lock);
    clock_set_steady_s(settings->clock_steady_seconds);
}

Activity service_activity(Service *service)
{
    pthread_mutex_lock(&service->lock);
    Activity activity = service->activity;
    pthread_mutex_unlock(&service->lock);
    return activity;
}

void service_set_activity(Service *service, const Activity *activity)
{
    pthread_mutex_lock(&service->lock);
    service->activity = *activity;
    pthread_mutex_unlock(&service->lock);
}

const char *service_program(const Service *service, const Settings *settings)
{
    return settings->clearing.program[0] != '\0' ? settings->clearing.program
                                                 : service->own_program;
}

pthread_t service_start_thread(void *(*run)(void *), void *context)
{
    pthread_t thread;
    int code = pthread_create(&thread, NULL, run, context);
    if (code != 0) {
        log_line(LOG_CRIT, "cannot start a thread: %s", strerror(code));
        _Exit(EXIT_FAILURE);
    }
    return thread;
}
