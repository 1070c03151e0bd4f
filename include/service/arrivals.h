/* The writes that have arrived and are not yet stored or refused. A gate waits for them. */
#ifndef TGCD_SERVICE_ARRIVALS_H
#define TGCD_SERVICE_ARRIVALS_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

/* The longest that a request is taken to have lain unread in its socket. A gate waits no longer
 * than this for the daemon to catch up, so that a flood cannot hold it open. */
enum { UNREAD_MAX_S = 30 };

typedef struct Arrival {
    int64_t at_s;
    LIST_ENTRY(Arrival) link;
} Arrival;

/* Any thread may use it, once `lock` is initialised. */
typedef struct {
    pthread_mutex_t lock;
    LIST_HEAD(, Arrival) pending;
    int64_t read_through_s;
} Arrivals;

/* Notes that a write arrived `unread_s` ago, and that it is done with. */
void arrivals_add(Arrivals *arrivals, Arrival *arrival, double unread_s);
void arrivals_remove(Arrivals *arrivals, Arrival *arrival);

/* Notes that all that reached the machine before this time has been read. */
void arrivals_caught_up(Arrivals *arrivals, int64_t time_s);

/* The latest gate that may close, given a time that was read before this call: none while the
 * clock is in doubt, and none that a pending write arrived before, or with `await_unread` may have.
 */
int64_t arrivals_gates_through_s(Arrivals *arrivals, int64_t now_s, bool await_unread);

#endif
