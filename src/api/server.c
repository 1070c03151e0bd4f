#include "api/server.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/stopwatch.h"
#include "exchange.h"
#include "head.h"
#include "service/log.h"
#include "tls.h"
#include "waits.h"

static const double SWEEP_INTERVAL_S = 0.2, REVIEW_INTERVAL_S = 0.01, FAREWELL_S = 2;
enum { TURN_MS = 200, SHORT_TURN_MS = 10 };
/* The library accepts more than the limit, so that a newcomer can displace an idle client. */
enum { SPARE_CONNECTIONS = 64, OTHER_FILES = 64 + LINGERING_MAX + 2 * WORKERS_MAX };

/* As many of the wanted connections as this process may have files for. */
static int affordable_connections(int wanted)
{
    enum { RESERVE = SPARE_CONNECTIONS + OTHER_FILES, FEWEST = 4 };
    rlim_t needed = (rlim_t)wanted + RESERVE;
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= needed)
        return wanted;
    struct rlimit raised = {needed < files.rlim_max ? needed : files.rlim_max, files.rlim_max};
    rlim_t allowed = setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : files.rlim_cur;
    int affordable = allowed > RESERVE + FEWEST ? (int)allowed - RESERVE : FEWEST;
    if (affordable < wanted)
        log_line(LOG_WARNING, "the limit on open files allows only %d connections", affordable);
    return affordable;
}

static struct MHD_Daemon *start_http(Server *server, int listener,
                                     const struct MHD_OptionItem *tls_options)
{
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | (server->tls ? MHD_USE_TLS : 0);
    // clang-format off
    return MHD_start_daemon(flags, 0, NULL, NULL, exchange_on_request, server,
        MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)(server->guard.limit + SPARE_CONNECTIONS),
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES,
        MHD_OPTION_NOTIFY_CONNECTION, exchange_on_connection, server,
        MHD_OPTION_URI_LOG_CALLBACK, exchange_on_target, server,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_on_completed, server,
        MHD_OPTION_ARRAY, tls_options,
        MHD_OPTION_END);
    // clang-format on
}

bool server_check_tls(Arena *arena, const ServerSettings *settings, Problems *problems)
{
    struct MHD_OptionItem options[TLS_OPTIONS_MAX];
    return tls_read_options(arena, settings, options, problems);
}

Server *server_start(Arena *arena, Service *service, Store *reader, int listener,
                     const char **error)
{
    Settings settings = service_settings(service);
    Server *server = ARENA_ARRAY(arena, Server, 1);
    server->service = service;
    server->reader = reader;
    server->limits = settings.limits;
    guard_init(&server->guard, affordable_connections(settings.server.connections));
    struct MHD_OptionItem tls_options[TLS_OPTIONS_MAX];
    Problems problems = {.arena = arena};
    if (!tls_read_options(arena, &settings.server, tls_options, &problems)) {
        *error = arena_printf(arena, "cannot start HTTPS: %s", problems.first->cause);
        return NULL;
    }
    server->tls = tls_options[0].option != MHD_OPTION_END;
    server->wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    server->http = server->wake >= 0 ? start_http(server, listener, tls_options) : NULL;
    if (server->http == NULL) {
        *error = "cannot start the HTTP server";
        return NULL;
    }
    server->pool = pool_new(arena, service, server->wake);
    server->studies = studies_new(arena, service);
    TAILQ_INIT(&server->waiting);
    return server;
}

static void take_done(Server *server)
{
    (void)eventfd_read(server->wake, &(eventfd_t){0});
    for (Job *job = NULL; (job = pool_take_done(server->pool)) != NULL;) {
        if (job->request.follow_up != NULL)
            TAILQ_INSERT_TAIL(&server->waiting, job, link);
        else
            exchange_resume(job);
    }
}

static int patience_ms(Server *server)
{
    bool watchful = server->guard.lingering_count > 0 || !TAILQ_EMPTY(&server->waiting);
    int longest_ms = watchful ? SHORT_TURN_MS : TURN_MS;
    MHD_UNSIGNED_LONG_LONG wanted_ms = 0;
    if (MHD_get_timeout(server->http, &wanted_ms) != MHD_YES || wanted_ms >= (unsigned)longest_ms)
        return longest_ms;
    /* The library claims to have work for as long as any TLS handshake is unfinished. */
    if (server->tls && !server->made_headway && !guard_any_ready(&server->guard))
        return SHORT_TURN_MS;
    return (int)wanted_ms;
}

bool server_turn(Server *server, int other)
{
    int sockets = MHD_get_daemon_info(server->http, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    struct pollfd files[] = {{sockets, POLLIN, 0}, {server->wake, POLLIN, 0}, {other, POLLIN, 0}};
    int wait_ms = patience_ms(server);
    int64_t now_s = clock_now_s();
    if (wait_ms > 0 && poll(files, 1, 0) == 0)
        arrivals_caught_up(&server->service->arrivals, now_s);
    (void)poll(files, 3, wait_ms);
    server->made_headway = false;
    if (files[1].revents != 0)
        take_done(server);
    (void)MHD_run(server->http);
    guard_drain(&server->guard, false);
    if (stopwatch_now_s() >= server->next_review_s) {
        waits_review(&server->waiting, server->service, server->pool);
        server->next_review_s = stopwatch_now_s() + REVIEW_INTERVAL_S;
    }
    if (stopwatch_now_s() >= server->next_sweep_s) {
        guard_sweep(&server->guard);
        server->next_sweep_s = stopwatch_now_s() + SWEEP_INTERVAL_S;
    }
    return files[2].revents != 0;
}

double server_longest_job_s(Server *server)
{
    return pool_longest_s(server->pool);
}

void server_reload(Server *server)
{
    server->limits = service_settings(server->service).limits;
    cache_clear(&server->cache);
}

void server_stop(Server *server)
{
    /* Otherwise stopping would shut the socket down, and for systemd too if it came from there. */
    (void)MHD_quiesce_daemon(server->http);
    while (server->jobs_out > 0)
        (void)server_turn(server, -1);
    pool_stop(server->pool);
    studies_free(server->studies);
    double until_s = stopwatch_now_s() + FAREWELL_S;
    while (server->replies_owed > 0 && stopwatch_now_s() < until_s)
        (void)server_turn(server, -1);
    MHD_stop_daemon(server->http);
    guard_drain(&server->guard, true);
    cache_clear(&server->cache);
    (void)close(server->wake);
}
