#include "service/arrivals.h"

#include "base/clock.h"
#include "base/numbers.h"

void arrivals_add(Arrivals *arrivals, Arrival *arrival, double unread_s)
{
    /* Read under the lock, so that no gate closes between the reading and its being known. */
    pthread_mutex_lock(&arrivals->lock);
    arrival->at_s = clock_ago_s(smaller(unread_s, UNREAD_MAX_S));
    LIST_INSERT_HEAD(&arrivals->pending, arrival, link);
    pthread_mutex_unlock(&arrivals->lock);
}

void arrivals_remove(Arrivals *arrivals, Arrival *arrival)
{
    pthread_mutex_lock(&arrivals->lock);
    LIST_REMOVE(arrival, link);
    pthread_mutex_unlock(&arrivals->lock);
}

void arrivals_caught_up(Arrivals *arrivals, int64_t time_s)
{
    pthread_mutex_lock(&arrivals->lock);
    arrivals->read_through_s = time_s;
    pthread_mutex_unlock(&arrivals->lock);
}

int64_t arrivals_gates_through_s(Arrivals *arrivals, int64_t now_s, bool await_unread)
{
    if (clock_state().in_doubt)
        return 0;
    pthread_mutex_lock(&arrivals->lock);
    int64_t through_s = now_s;
    if (await_unread)
        through_s -= (int64_t)clamp((double)(now_s - arrivals->read_through_s), 0, UNREAD_MAX_S);
    for (const Arrival *arrival = LIST_FIRST(&arrivals->pending); arrival != NULL;
         arrival = LIST_NEXT(arrival, link))
        through_s = arrival->at_s < through_s ? arrival->at_s : through_s;
    pthread_mutex_unlock(&arrivals->lock);
    return through_s;
}
