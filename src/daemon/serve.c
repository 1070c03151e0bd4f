#include "daemon/serve.h"

#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "api/server.h"
#include "base/clock.h"
#include "base/numbers.h"
#include "base/stopwatch.h"
#include "daemon/scheduler.h"
#include "service/listener.h"
#include "service/log.h"
#include "store/day_states.h"
#include "store/publications.h"
#include "store/signatures.h"

static const double REPORT_INTERVAL_S = 0.25;
enum { OWN_MAPPING_BYTES = 1 << 20 };

typedef struct {
    Arena *arena;
    const ServeOptions *options;
    Service service;
    Store *reader; /* the main thread's own, so that it never waits for a write */
    const char *url;
    char status[256];
    bool hung;
} Daemon;

static bool load_settings(const ServeOptions *options, Settings *settings)
{
    Arena *arena = arena_new();
    Problems problems = {.arena = arena};
    bool loaded = settings_load(arena, options->config_path, settings, &problems);
    log_problems(LOG_ERR, options->config_path != NULL ? options->config_path : "the settings",
                 &problems);
    arena_free(arena);
    return loaded;
}

static bool same_server(const ServerSettings *a, const ServerSettings *b)
{
    return strcmp(a->listen, b->listen) == 0 && strcmp(a->database, b->database) == 0 &&
           strcmp(a->tls_certificate, b->tls_certificate) == 0 &&
           strcmp(a->tls_key, b->tls_key) == 0 && strcmp(a->signing_key, b->signing_key) == 0 &&
           a->connections == b->connections;
}

static void reload(Daemon *daemon, Server *server)
{
    (void)sd_notify(0, "RELOADING=1");
    Settings settings = service_settings(&daemon->service);
    ServerSettings running = settings.server;
    if (load_settings(daemon->options, &settings)) {
        if (!same_server(&running, &settings.server))
            log_line(LOG_WARNING, "changes to [server] and to connections need a restart");
        settings.server = running;
        service_set_settings(&daemon->service, &settings);
        server_reload(server);
        log_line(LOG_INFO, "the settings were reloaded");
    } else {
        log_line(LOG_ERR, "the reload failed, and the old settings stay");
    }
    (void)sd_notify(0, "READY=1");
}

static bool describe_days(Transaction *transaction, void *context)
{
    const Publication *latest = publication_before(transaction, AFTER_ALL_DAYS);
    *(const char **)context =
        arena_printf(transaction->arena, "last published: %s; %d blocked, %d failed",
                     latest != NULL ? latest->day : "none", days_count(transaction, DAY_BLOCKED),
                     days_count(transaction, DAY_FAILED));
    return true;
}

static const char *status_line(Daemon *daemon, Arena *arena)
{
    const char *failure = store_state(daemon->service.store).failure;
    Activity activity = service_activity(&daemon->service);
    const char *doing = "";
    if (failure != NULL)
        doing = failure;
    else if (activity.day.text[0] != '\0')
        doing = arena_printf(arena, "clearing %s: %s, round %d", activity.day.text, activity.phase,
                             activity.round);
    else
        (void)store_read(daemon->reader, arena, describe_days, &doing);
    return arena_printf(arena, "Serving %s; %s", daemon->url, doing);
}

/* Feeding the watchdog shows that this thread, which answers the clients, comes round. Any other
 * that hangs gets the same time, and so the watchdog is set off rather than left to starve. */
static void tend_watchdog(Daemon *daemon, Server *server)
{
    uint64_t limit_us = 0;
    if (daemon->hung || sd_watchdog_enabled(0, &limit_us) <= 0)
        return;
    double scheduler_s = stopwatch_now_s() - daemon->service.scheduler_seen_s;
    double worker_s = server_longest_job_s(server);
    daemon->hung = larger(scheduler_s, worker_s) * 1e6 >= (double)limit_us;
    if (daemon->hung)
        log_line(LOG_CRIT, "%s has hung for %.0f s; asking systemd for a restart",
                 worker_s > scheduler_s ? "a request" : "the scheduler",
                 larger(scheduler_s, worker_s));
    (void)sd_notify(0, daemon->hung ? "WATCHDOG=trigger" : "WATCHDOG=1");
}

static void report_to_systemd(Daemon *daemon, Server *server)
{
    if (getenv("NOTIFY_SOCKET") == NULL)
        return;
    tend_watchdog(daemon, server);
    Arena *arena = arena_new();
    const char *status = status_line(daemon, arena);
    if (strcmp(status, daemon->status) != 0) {
        (void)snprintf(daemon->status, sizeof daemon->status, "%s", status);
        (void)sd_notifyf(0, "STATUS=%s", status);
    }
    arena_free(arena);
}

static void run_until_stopped(Daemon *daemon, Server *server, int signals)
{
    double next_report_s = 0;
    for (;;) {
        if (stopwatch_now_s() >= next_report_s) {
            report_to_systemd(daemon, server);
            next_report_s = stopwatch_now_s() + REPORT_INTERVAL_S;
        }
        struct signalfd_siginfo signal;
        if (!server_turn(server, signals) || read(signals, &signal, sizeof signal) <= 0)
            continue;
        if (signal.ssi_signo != SIGHUP)
            return;
        reload(daemon, server);
    }
}

static int fail(const char *error)
{
    log_line(LOG_ERR, "%s", error);
    return EXIT_FAILURE;
}

static int serve_on(Daemon *daemon, const Settings *settings, int signals)
{
    const ServeOptions *options = daemon->options;
    const char *error = NULL;
    int listener = listener_open(
        daemon->arena, options->listen != NULL ? options->listen : settings->server.listen, &error);
    Server *server = listener >= 0 ? server_start(daemon->arena, &daemon->service, daemon->reader,
                                                  listener, &error)
                                   : NULL;
    if (server == NULL)
        return fail(error);
    daemon->url = arena_printf(daemon->arena, "http%s://%s", settings->server.tls_key[0] ? "s" : "",
                               listener_name(daemon->arena, listener));
    pthread_t scheduler = scheduler_start(&daemon->service);
    if (clock_offset_file() != NULL)
        log_line(LOG_WARNING, "the clock is offset by %s, which is for tests", clock_offset_file());
    log_line(LOG_INFO, "listening on %s", daemon->url);
    (void)sd_notify(0, "READY=1");
    run_until_stopped(daemon, server, signals);
    (void)sd_notify(0, "STOPPING=1");
    daemon->service.stopping = true;
    server_stop(server);
    pthread_join(scheduler, NULL);
    (void)close(listener);
    log_line(LOG_INFO, "stopped");
    return EXIT_SUCCESS;
}

static int serve_database(Daemon *daemon, const Settings *settings, int signals)
{
    const char *path =
        daemon->options->database != NULL ? daemon->options->database : settings->server.database;
    const char *error = NULL;
    const char *new_key = NULL;
    Store *store = store_open(daemon->arena, path, STORE_SERVE, &error);
    if (error == NULL)
        error =
            store_start_signing(store, daemon->arena, settings->server.signing_key, path, &new_key);
    if (new_key != NULL)
        log_line(LOG_NOTICE, "signing with a new key: %s", new_key);
    if (error == NULL)
        daemon->reader = store_open(daemon->arena, path, STORE_READER, &error);
    service_init(&daemon->service, store, path, settings);
    int status = error == NULL ? serve_on(daemon, settings, signals) : fail(error);
    store_close(daemon->reader);
    store_close(store);
    return status;
}

/* Before any thread starts, so that all inherit the mask. */
static int take_signals(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL);
    sigset_t handled;
    sigemptyset(&handled);
    sigaddset(&handled, SIGTERM);
    sigaddset(&handled, SIGINT);
    sigaddset(&handled, SIGHUP);
    (void)sigprocmask(SIG_BLOCK, &handled, NULL);
    return signalfd(-1, &handled, SFD_CLOEXEC | SFD_NONBLOCK);
}

int serve(const ServeOptions *options)
{
    int signals = take_signals();
    if (signals < 0)
        return fail("cannot take signals");
    /* A fixed threshold hands large blocks straight back; glibc's own grows until it keeps them. */
    (void)mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
    (void)mallopt(M_TRIM_THRESHOLD, 4 * OWN_MAPPING_BYTES);
    json_object_seed(0);
    Daemon daemon = {.arena = arena_new(), .options = options};
    Settings settings;
    int status = load_settings(options, &settings) ? serve_database(&daemon, &settings, signals)
                                                   : EXIT_FAILURE;
    arena_free(daemon.arena);
    (void)close(signals);
    return status;
}
