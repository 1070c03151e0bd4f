/* Memory and threads. */
#include <string.h>

#include "base/rng.h"
#include "base/workers.h"
#include "support/markets.h"

enum { TASK_COUNT = 37, RUN_COUNT = 200 };

typedef struct {
    Workers *workers;
    int calls[TASK_COUNT];
} Counting;

static void count_task(void *context, int index)
{
    ((Counting *)context)->calls[index]++;
}

static void run_counts_task(void *context, int index)
{
    Counting *counting = &((Counting *)context)[index];
    for (int run = 0; run < RUN_COUNT; run++)
        workers_run(counting->workers, TASK_COUNT, count_task, counting);
}

static void jobs_side_by_side_run_each_of_their_tasks_once(void **state)
{
    (void)state;
    for (int thread_count = 1; thread_count <= 5; thread_count++) {
        Workers *workers = workers_new(thread_count);
        Counting countings[] = {{.workers = workers}, {.workers = workers}, {.workers = workers}};
        WorkerJob job = {.task = run_counts_task, .context = countings, .count = 2};
        workers_begin(workers, &job);
        run_counts_task(countings, 2);
        workers_await(workers, &job);
        workers_await(workers, &job);
        for (int c = 0; c < 3; c++)
            for (int index = 0; index < TASK_COUNT; index++)
                assert_int_equal(countings[c].calls[index], RUN_COUNT);
        workers_free(workers);
    }
}

static void a_cleared_arena_hands_out_zeros_that_do_not_overlap(void **state)
{
    Arena *arena = arena_new_child(*state);
    Rng rng = {1};
    for (int use = 0; use < 50; use++) {
        for (int items = rng_below(&rng, 6); items > 0; items--) {
            size_t size = (size_t)1 << rng_below(&rng, 16);
            unsigned char *item = ARENA_ARRAY(arena, unsigned char, size);
            assert_true(item[0] == 0 && memcmp(item, item + 1, size - 1) == 0);
            memset(item, 0xff, size);
        }
        arena_clear(arena);
    }
}

static void arrays_keep_their_items_as_they_are_extended_in_turn(void **state)
{
    enum { COUNT = 400000 };
    Arena *arena = arena_new_child(*state);
    for (int use = 0; use < 2; use++) {
        int *ones = NULL, *others = NULL, one_room = 0, other_room = 0;
        for (int i = 0; i < COUNT; i++) {
            ARENA_EXTEND(arena, ones, one_room, i + 1);
            ARENA_EXTEND(arena, others, other_room, i + 1);
            ones[i] = i;
            others[i] = -i;
        }
        int kept = 0;
        while (kept < COUNT && ones[kept] == kept && others[kept] == -kept)
            kept++;
        assert_int_equal(kept, COUNT);
        arena_clear(arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jobs_side_by_side_run_each_of_their_tasks_once),
        ARENA_TEST(a_cleared_arena_hands_out_zeros_that_do_not_overlap),
        ARENA_TEST(arrays_keep_their_items_as_they_are_extended_in_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
