#include "guard.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stddef.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/stopwatch.h"

enum { LINGER_S = 5, DRAIN_READS = 16 };

void guard_init(Guard *guard, int limit)
{
    *guard = (Guard){.limit = limit};
    TAILQ_INIT(&guard->watched);
}

void guard_remove(Guard *guard, Watched *watched)
{
    if (!watched->listed)
        return;
    TAILQ_REMOVE(&guard->watched, watched, link);
    watched->listed = false;
    guard->count--;
}

static void append(Guard *guard, Watched *watched)
{
    TAILQ_INSERT_TAIL(&guard->watched, watched, link);
    watched->listed = true;
    guard->count++;
}

/* The HTTP library sees the socket end, and closes it. */
static void cut_off(Guard *guard, Watched *watched)
{
    (void)shutdown(watched->socket, SHUT_RDWR);
    guard_remove(guard, watched);
}

bool guard_add(Guard *guard, Watched *watched, int socket, double deadline_s)
{
    Watched *idle = TAILQ_FIRST(&guard->watched);
    while (guard->count >= guard->limit && idle != NULL && idle->needed)
        idle = TAILQ_NEXT(idle, link);
    bool full = guard->count >= guard->limit;
    if (full && idle != NULL)
        cut_off(guard, idle);
    *watched = (Watched){.socket = socket, .deadline_s = deadline_s};
    append(guard, watched);
    return !full || idle != NULL;
}

void guard_advance(Guard *guard, Watched *watched, Traffic traffic, double deadline_s, bool needed)
{
    if (!watched->listed)
        return;
    guard_remove(guard, watched);
    watched->deadline_s = deadline_s;
    watched->traffic = traffic;
    watched->needed = needed;
    append(guard, watched);
}

/* Asks each socket, in the list's order, for the events that go with its traffic. */
static int poll_all(const Guard *guard, const short *events, struct pollfd *files)
{
    nfds_t count = 0;
    for (const Watched *at = TAILQ_FIRST(&guard->watched); at != NULL; at = TAILQ_NEXT(at, link))
        files[count++] =
            (struct pollfd){events[at->traffic] ? at->socket : -1, events[at->traffic], 0};
    return poll(files, count, 0);
}

bool guard_any_ready(const Guard *guard)
{
    static const short events[] = {[TRAFFIC_IN] = POLLIN, [TRAFFIC_OUT] = POLLOUT};
    Arena *arena = arena_new();
    bool ready = poll_all(guard, events, ARENA_ARRAY(arena, struct pollfd, guard->count)) > 0;
    arena_free(arena);
    return ready;
}

void guard_sweep(Guard *guard)
{
    static const short events[] = {POLLRDHUP, POLLRDHUP, POLLRDHUP};
    Arena *arena = arena_new();
    struct pollfd *file = ARENA_ARRAY(arena, struct pollfd, guard->count);
    (void)poll_all(guard, events, file);
    double now_s = stopwatch_now_s();
    Watched *next = NULL;
    for (Watched *watched = TAILQ_FIRST(&guard->watched); watched != NULL; watched = next) {
        next = TAILQ_NEXT(watched, link);
        watched->hung_up = file++->revents != 0;
        /* The library misses an end that comes with data. This wakes it, and loses no byte. */
        if (watched->hung_up && watched->traffic == TRAFFIC_IN)
            (void)shutdown(watched->socket, SHUT_RD);
        if (now_s > watched->deadline_s)
            cut_off(guard, watched);
    }
    arena_free(arena);
}

void guard_linger(Guard *guard, int socket)
{
    int copy = guard->lingering_count < LINGERING_MAX ? fcntl(socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy < 0)
        return;
    guard->lingering[guard->lingering_count].socket = copy;
    guard->lingering[guard->lingering_count++].deadline_s = stopwatch_now_s() + LINGER_S;
}

/* False once the client has closed its end. */
static bool discard_input(int socket)
{
    char bytes[1 << 16];
    ssize_t size = 1;
    for (int i = 0; i < DRAIN_READS && size > 0; i++)
        size = recv(socket, bytes, sizeof bytes, MSG_DONTWAIT);
    return size > 0 || (size < 0 && errno == EAGAIN);
}

void guard_drain(Guard *guard, bool finally)
{
    for (int i = guard->lingering_count - 1; i >= 0; i--) {
        if (!finally && discard_input(guard->lingering[i].socket) &&
            stopwatch_now_s() < guard->lingering[i].deadline_s)
            continue;
        (void)close(guard->lingering[i].socket);
        guard->lingering[i] = guard->lingering[--guard->lingering_count];
    }
}
