/* Keeps slow and idle clients from holding the connections that others need. The HTTP library's
 * own timeout counts only silence, which a trickle outlives. */
#ifndef TGCD_API_GUARD_H
#define TGCD_API_GUARD_H

#include <stdatomic.h>
#include <stdbool.h>
#include <sys/queue.h>

enum { LINGERING_MAX = 32 };

typedef enum { TRAFFIC_IN, TRAFFIC_NONE, TRAFFIC_OUT } Traffic;

typedef struct Watched {
    int socket;
    double deadline_s;   /* on the stopwatch */
    bool needed;         /* its place is not given to a newcomer */
    Traffic traffic;     /* what it is due to carry next */
    atomic_bool hung_up; /* the client has closed its end */
    bool listed;
    TAILQ_ENTRY(Watched) link;
} Watched;

typedef struct {
    TAILQ_HEAD(, Watched) watched; /* the one that has made no headway for longest first */
    int count, limit;
    struct {
        int socket;
        double deadline_s;
    } lingering[LINGERING_MAX];
    int lingering_count;
} Guard;

/* Prepares a guard for at most `limit` connections. */
void guard_init(Guard *guard, int limit);

/* Watches a new connection, cutting off the most idle one if it must; false if none can go. */
bool guard_add(Guard *guard, Watched *watched, int socket, double deadline_s);

/* Notes that a connection has reached its next stage, which must end by the deadline. */
void guard_advance(Guard *guard, Watched *watched, Traffic traffic, double deadline_s, bool needed);

/* Stops watching a connection that has closed. */
void guard_remove(Guard *guard, Watched *watched);

/* Keeps a socket that is about to be closed, and discards what still arrives for a few seconds:
 * closing it unread would reset it, and the client might never see its refusal. */
void guard_linger(Guard *guard, int socket);

/* Reads what has come on lingering sockets; with `finally`, closes them all. */
void guard_drain(Guard *guard, bool finally);

/* Cuts off every connection that is past its deadline, and notes those that have hung up. */
void guard_sweep(Guard *guard);

/* True if some connection could carry its traffic at once. */
bool guard_any_ready(const Guard *guard);

#endif
