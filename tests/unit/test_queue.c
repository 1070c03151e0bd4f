/* The order in which requests are run, on seeded random traffic. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "../../src/api/queue.h"
#include "base/rng.h"

enum { SEEDS = 200, JOBS = 120, CALLERS = 14, ANONYMOUS_CALLERS = 6, GATE_S = 60 };

typedef enum { NOT_ARRIVED, QUEUED, RUNNING, ENDED } Stage;

typedef struct {
    Queue queue;
    Turns turns[CALLERS];
    Job jobs[JOBS];
    Stage stages[JOBS];
} Traffic;

static const Route area_route = {.access = ACCESS_AREA};
static const Route operator_route = {.access = ACCESS_OPERATOR};

/* The last caller is the operator. Job n arrives at time n, and bids are for one day. */
static void arrive(Traffic *traffic, int n, Rng *rng)
{
    static char body[] = "{}";
    int caller = rng_below(rng, CALLERS);
    bool anonymous = caller < ANONYMOUS_CALLERS;
    bool standing = caller == CALLERS - 1;
    bool large = !anonymous && rng_below(rng, 3) == 0;
    traffic->jobs[n] = (Job){.request = {.route = standing ? &operator_route : &area_route,
                                         .parameters.day = standing ? "" : "2030-07-02",
                                         .caller.token_id = anonymous ? 0 : caller,
                                         .body = body,
                                         .body_size = large ? LARGE_BODY_BYTES + 1 : 2},
                             .turns = &traffic->turns[caller],
                             .arrival.at_s = n,
                             .stores = !anonymous && rng_below(rng, 2) == 0,
                             .gate_s = standing ? 0 : GATE_S};
    traffic->stages[n] = QUEUED;
    queue_add(&traffic->queue, &traffic->jobs[n]);
}

static void check_start(const Traffic *traffic, int n)
{
    const Job *job = &traffic->jobs[n];
    for (int earlier = 0; earlier < n && job->stores; earlier++) {
        const Job *other = &traffic->jobs[earlier];
        if (traffic->stages[earlier] == ENDED || !other->stores)
            continue;
        assert_ptr_not_equal(other->turns, job->turns);
        assert_false(job->request.route == &operator_route && n >= GATE_S);
    }
    assert_in_range(traffic->queue.large_running, 0, LARGE_JOBS_MAX);
    assert_in_range(traffic->queue.anonymous_running, 0, ANONYMOUS_JOBS_MAX);
}

/* An area's ordinary request is only ever held by that area's own. */
static void check_held(const Traffic *traffic, int n)
{
    const Job *job = &traffic->jobs[n];
    if (job->request.route != &area_route || job->request.caller.token_id == 0 ||
        job->request.body_size > LARGE_BODY_BYTES)
        return;
    bool own_under_way = false;
    for (int other = 0; other < JOBS; other++)
        own_under_way |=
            traffic->jobs[other].turns == job->turns &&
            (traffic->stages[other] == RUNNING || (traffic->stages[other] == QUEUED && other < n));
    assert_true(own_under_way);
}

static void start_all_that_may(Traffic *traffic)
{
    for (Job *job = NULL; (job = queue_next(&traffic->queue)) != NULL;) {
        queue_start(&traffic->queue, job);
        traffic->stages[job - traffic->jobs] = RUNNING;
        check_start(traffic, (int)(job - traffic->jobs));
    }
    for (int n = 0; n < JOBS; n++)
        if (traffic->stages[n] == QUEUED)
            check_held(traffic, n);
}

static bool end_one(Traffic *traffic, Rng *rng)
{
    int first = rng_below(rng, JOBS);
    for (int i = 0; i < JOBS; i++) {
        int n = (first + i) % JOBS;
        if (traffic->stages[n] == RUNNING) {
            queue_end(&traffic->queue, &traffic->jobs[n]);
            traffic->stages[n] = ENDED;
            return true;
        }
    }
    return false;
}

static void writes_keep_their_order_nobody_holds_up_an_area_and_all_get_run(void **state)
{
    (void)state;
    static Traffic traffic;
    for (int seed = 0; seed < SEEDS; seed++) {
        Rng rng = {(uint64_t)seed};
        traffic = (Traffic){0};
        queue_init(&traffic.queue);
        for (int n = 0; n < JOBS; n++) {
            arrive(&traffic, n, &rng);
            if (rng_below(&rng, 2) == 0)
                (void)end_one(&traffic, &rng);
            start_all_that_may(&traffic);
        }
        while (end_one(&traffic, &rng))
            start_all_that_may(&traffic);
        for (int n = 0; n < JOBS; n++)
            assert_int_equal(traffic.stages[n], ENDED);
    }
}

static void a_reply_is_shared_only_with_those_who_asked_before_it_was_begun(void **state)
{
    (void)state;
    Turns turns = {0};
    Job jobs[5];
    for (int n = 0; n < 5; n++)
        jobs[n] = (Job){.request = {.cache_key = n == 2 ? "other" : "status", .may_wait = n == 3},
                        .turns = &turns};
    Queue queue;
    queue_init(&queue);
    for (int n = 0; n < 4; n++)
        queue_add(&queue, &jobs[n]);
    queue_start(&queue, queue_next(&queue));
    queue_add(&queue, &jobs[4]);
    jobs[0].request.reply.status = 200;
    Jobs alike = TAILQ_HEAD_INITIALIZER(alike);
    queue_take_alike(&queue, &jobs[0], &alike);
    assert_ptr_equal(TAILQ_FIRST(&alike), &jobs[1]);
    assert_null(TAILQ_NEXT(&jobs[1], link));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_keep_their_order_nobody_holds_up_an_area_and_all_get_run),
        cmocka_unit_test(a_reply_is_shared_only_with_those_who_asked_before_it_was_begun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
