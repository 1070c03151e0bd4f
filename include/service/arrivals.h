/* The writes that have arrived and are not yet stored or refused. A gate waits for them. */
#ifndef TGCD_SERVICE_ARRIVALS_H
#define TGCD_SERVICE_ARRIVALS_H

#include <pthread.h>
#include <stdint.h>
#include <sys/queue.h>

typedef struct Arrival {
    int64_t at_s;
    LIST_ENTRY(Arrival) link;
} Arrival;

/* Any thread may use it, once `lock` is initialised. */
typedef struct {
    pthread_mutex_t lock;
    LIST_HEAD(, Arrival) pending;
} Arrivals;

/* Notes that a write has arrived now, and that it is done with. */
void arrivals_add(Arrivals *arrivals, Arrival *arrival);
void arrivals_remove(Arrivals *arrivals, Arrival *arrival);

/* The latest gate that may close, given a time that was read before this call: none while the
 * clock is in doubt, and none that a pending write arrived before. */
int64_t arrivals_gates_through_s(Arrivals *arrivals, int64_t now_s);

#endif
