#include "waits.h"

#include "base/stopwatch.h"

void waits_review(Jobs *waiting, Service *service, Pool *pool)
{
    StoreState now = store_state(service->store);
    double now_s = stopwatch_now_s();
    Job *next = NULL;
    for (Job *job = TAILQ_FIRST(waiting); job != NULL; job = next) {
        next = TAILQ_NEXT(job, link);
        Request *request = &job->request;
        request->may_wait = !service->stopping && !*job->hung_up &&
                            now_s < job->arrived_s + request->parameters.wait_s;
        if (request->may_wait && job->seen.commits == now.commits &&
            job->seen.failure == now.failure &&
            job->studies_seen == studies_ended(request->studies))
            continue;
        TAILQ_REMOVE(waiting, job, link);
        pool_add(pool, job);
    }
}
