#include "service/arrivals.h"

#include "base/clock.h"

void arrivals_add(Arrivals *arrivals, Arrival *arrival)
{
    /* Read under the lock, so that no gate closes between the reading and its being known. */
    pthread_mutex_lock(&arrivals->lock);
    arrival->at_s = clock_now_s();
    LIST_INSERT_HEAD(&arrivals->pending, arrival, link);
    pthread_mutex_unlock(&arrivals->lock);
}

void arrivals_remove(Arrivals *arrivals, Arrival *arrival)
{
    pthread_mutex_lock(&arrivals->lock);
    LIST_REMOVE(arrival, link);
    pthread_mutex_unlock(&arrivals->lock);
}

int64_t arrivals_gates_through_s(Arrivals *arrivals, int64_t now_s)
{
    int64_t through_s = clock_state().in_doubt ? 0 : now_s;
    pthread_mutex_lock(&arrivals->lock);
    for (const Arrival *arrival = LIST_FIRST(&arrivals->pending); arrival != NULL;
         arrival = LIST_NEXT(arrival, link))
        through_s = arrival->at_s < through_s ? arrival->at_s : through_s;
    pthread_mutex_unlock(&arrivals->lock);
    return through_s;
}
