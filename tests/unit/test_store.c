/* The store's transactions and versions, also when a write to the disk fails. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <signal.h>
#include <sys/resource.h>

#include "audit/audit.h"
#include "base/rng.h"
#include "days/fields.h"
#include "store/audit_log.h"
#include "store/submissions.h"
#include "support/scratch_store.h"

static const InputKey BID = {INPUT_BID, "2030-07-02", "S"};

static bool add_bid(Transaction *transaction, void *keep)
{
    (void)submission_add(transaction, BID, scratch_json(transaction, "{'pad': '%030000d'}", 0), 0);
    return *(bool *)keep;
}

static bool count_sound_entries(Transaction *transaction, void *count)
{
    Problems findings = {.arena = transaction->arena};
    *(int64_t *)count = audit_run(transaction, NULL, &findings).entry_count;
    assert_int_equal(findings.count, 0);
    return true;
}

static int64_t sound_entries(const ScratchStore *scratch)
{
    int64_t count = -1;
    assert_null(store_read(scratch->store, scratch->arena, count_sound_entries, &count));
    return count;
}

static void work_that_is_undone_leaves_no_trace(void **state)
{
    const ScratchStore *scratch = *state;
    uint64_t commits = store_state(scratch->store).commits;
    assert_null(store_write(scratch->store, scratch->arena, "test", add_bid, &(bool){false}));
    assert_int_equal(sound_entries(scratch), 0);
    assert_int_equal(store_state(scratch->store).commits, commits);
    assert_null(store_write(scratch->store, scratch->arena, "test", add_bid, &(bool){true}));
    assert_int_equal(sound_entries(scratch), 1);
    assert_int_equal(store_state(scratch->store).commits, commits + 1);
}

/* The limit on a file's size rises a little at a time, so each write in turn is the one to fail. */
static void a_write_is_whole_or_absent_wherever_the_disk_ends(void **state)
{
    const ScratchStore *scratch = *state;
    struct rlimit unlimited;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &unlimited), 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    int acknowledged = 0;
    int refused = 0;
    for (rlim_t room = 1000; room < 250000; room += 3000) {
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, unlimited.rlim_max}), 0);
        const char *error =
            store_write(scratch->store, scratch->arena, "test", add_bid, &(bool){true});
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &unlimited), 0);
        if (error != NULL)
            assert_string_equal(error, "the disk is full");
        assert_int_equal(store_state(scratch->store).failure != NULL, error != NULL);
        *(error == NULL ? &acknowledged : &refused) += 1;
        assert_int_equal(sound_entries(scratch), acknowledged);
    }
    assert_true(acknowledged > 0 && refused > 0);
}

enum { DAYS = 3, NAMES = 2, STEPS = 60 };
static const char *const days[DAYS] = {"2030-06-30", "2030-07-01", "2030-07-02"};
static const char *const names[NAMES] = {"A", "B"};

static int64_t sequence_of(const Submission *submission)
{
    return submission != NULL ? submission->sequence : 0;
}

static void assert_state_at(Transaction *transaction, int64_t through, int64_t model[DAYS][NAMES])
{
    int64_t before[NAMES] = {0};
    for (int d = 0; d < DAYS; d++) {
        int live = 0;
        for (int n = 0; n < NAMES; n++) {
            InputKey key = {INPUT_BID, days[d], names[n]};
            assert_int_equal(sequence_of(submission_current(transaction, key, through)),
                             model[d][n]);
            assert_int_equal(sequence_of(submission_before(transaction, key, through)), before[n]);
            before[n] = model[d][n] != 0 ? model[d][n] : before[n];
            live += model[d][n] != 0;
        }
        assert_int_equal(submissions_current(transaction, INPUT_BID, days[d], through).count, live);
    }
}

static bool replay_random_history(Transaction *transaction, void *unused)
{
    (void)unused;
    Rng rng = {7};
    int64_t model[STEPS + 1][DAYS][NAMES] = {0};
    for (int step = 1; step <= STEPS; step++) {
        int d = rng_below(&rng, DAYS);
        int n = rng_below(&rng, NAMES);
        const json_t *document = rng_below(&rng, 3) > 0 ? scratch_json(transaction, "{}") : NULL;
        InputKey key = {INPUT_BID, days[d], names[n]};
        assert_int_equal(submission_add(transaction, key, document, 0).sequence, step);
        memcpy(model[step], model[step - 1], sizeof model[step]);
        model[step][d][n] = document != NULL ? step : 0;
    }
    for (int step = 0; step <= STEPS; step++)
        assert_state_at(transaction, step, model[step]);
    return true;
}

static void any_past_moment_reads_as_it_was(void **state)
{
    const ScratchStore *scratch = *state;
    assert_null(store_write(scratch->store, scratch->arena, "test", replay_random_history, NULL));
    assert_int_equal(sound_entries(scratch), STEPS);
}

static bool write_then_fail(Transaction *transaction, void *unused)
{
    (void)unused;
    (void)add_bid(transaction, &(bool){true});
    assert_null(transaction_parse(transaction, "{damaged"));
    assert_null(submission_current(transaction, BID, THROUGH_NOW));
    return true;
}

static void a_failure_sticks_to_its_transaction(void **state)
{
    const ScratchStore *scratch = *state;
    assert_non_null(store_write(scratch->store, scratch->arena, "test", write_then_fail, NULL));
    assert_int_equal(sound_entries(scratch), 0);
}

#define WITH_STORE(test)                                                                           \
    cmocka_unit_test_setup_teardown(test, scratch_store_set_up, scratch_store_tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_STORE(work_that_is_undone_leaves_no_trace),
        WITH_STORE(a_write_is_whole_or_absent_wherever_the_disk_ends),
        WITH_STORE(any_past_moment_reads_as_it_was),
        WITH_STORE(a_failure_sticks_to_its_transaction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
