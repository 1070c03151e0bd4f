/* The scheduler's decisions, on a clock that the test holds: what closes, freezes and retries. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "days/admission.h"
#include "days/assembly.h"
#include "days/documents.h"
#include "days/fields.h"
#include "days/gate.h"
#include "support/scratch_store.h"

static const Calendar SHANGHAI = {"Asia/Shanghai", 11 * 3600 + 30 * 60};
enum { RETRY_S = 10 };

static Date july(int day)
{
    return (Date){2030, 7, day};
}

static void set_clock(Transaction *transaction, int64_t time_s)
{
    transaction->now_s = transaction->arrived_s = transaction->gates_through_s = time_s;
}

static void submit(Transaction *transaction, InputKind kind, int day, json_t *document)
{
    const char *text = day != 0 ? day_text(transaction->arena, july(day)) : "";
    Proposal proposal = {.key = {kind, text, "A"}, .date = july(day), .document = document};
    Problems problems = {.arena = transaction->arena};
    Submission receipt;
    assert_int_equal(admit(transaction, &SHANGHAI, &proposal, &receipt, &problems), ADMITTED);
    if (day != 0)
        gate_note_input(transaction, &SHANGHAI, july(day));
}

/* One area, with all its inputs for 2 to 4 July, well before their gates. */
static void open_three_days(Transaction *transaction)
{
    set_clock(transaction, calendar_gate_s(&SHANGHAI, july(1)));
    submit(transaction, INPUT_AREA, 0, scratch_json(transaction, "{'name': 'first'}"));
    for (int day = 4; day >= 2; day--) {
        submit(transaction, INPUT_FORECAST, day, scratch_json(transaction, "{'load_mw': 1}"));
        submit(transaction, INPUT_BID, day, scratch_json(transaction, "{}"));
    }
}

static const FrozenCase *next_at(Transaction *transaction, int64_t time_s)
{
    set_clock(transaction, time_s);
    gate_advance(transaction, &SHANGHAI);
    return gate_next_case(transaction);
}

static void fail_with(Transaction *transaction, const FrozenCase *frozen)
{
    gate_fail(transaction, frozen, "it crashed", &(Problems){0}, RETRY_S);
}

static void closes_on_the_second(Transaction *transaction)
{
    int64_t gate_s = calendar_gate_s(&SHANGHAI, july(2));
    assert_null(next_at(transaction, gate_s - 1));
    assert_true(gate_is_open(transaction, &SHANGHAI, july(2), INPUT_BID, false));
    set_clock(transaction, gate_s);
    assert_false(gate_is_open(transaction, &SHANGHAI, july(2), INPUT_BID, true));
    assert_string_equal(next_at(transaction, gate_s)->day, "2030-07-02");
    set_clock(transaction, gate_s - 100); /* a clock that is set back reopens nothing */
    assert_false(gate_is_open(transaction, &SHANGHAI, july(2), INPUT_CASE, true));
    assert_true(gate_is_open(transaction, &SHANGHAI, july(3), INPUT_BID, false));
}

static void freezes_in_turn_with_the_inputs_of_its_gate(Transaction *transaction)
{
    int64_t late_s = calendar_gate_s(&SHANGHAI, july(9));
    const FrozenCase *first = next_at(transaction, late_s);
    assert_int_equal(day_find(transaction, july(3))->frozen, 0);
    submit(transaction, INPUT_AREA, 0, scratch_json(transaction, "{'name': 'second'}"));
    gate_publish(transaction, first, NULL);
    gate_publish(transaction, first, NULL);
    assert_int_equal(publications_of_day(transaction, NULL).count, 1);
    const FrozenCase *second = next_at(transaction, late_s);
    assert_string_equal(second->day, "2030-07-03");
    assert_non_null(strstr(second->text, "first"));
}

static void later_days_wait_for_one_retry_only(Transaction *transaction)
{
    int64_t start_s = calendar_gate_s(&SHANGHAI, july(3));
    fail_with(transaction, next_at(transaction, start_s));
    assert_null(next_at(transaction, start_s + RETRY_S - 1));
    const FrozenCase *again = next_at(transaction, start_s + RETRY_S);
    assert_string_equal(again->day, "2030-07-02");
    fail_with(transaction, again);
    assert_string_equal(next_at(transaction, start_s + RETRY_S)->day, "2030-07-03");
    assert_string_equal(next_at(transaction, start_s + 1000)->day, "2030-07-03");
}

static void retries_back_off_to_an_hour(Transaction *transaction)
{
    int64_t now_s = calendar_gate_s(&SHANGHAI, july(2));
    for (int wait_s = RETRY_S; wait_s < 20000; wait_s *= 2) {
        fail_with(transaction, next_at(transaction, now_s));
        int64_t retry_at_s = day_find(transaction, july(2))->retry_at_s;
        assert_int_equal(retry_at_s - now_s, wait_s < 3600 ? wait_s : 3600);
        now_s = retry_at_s;
    }
}

static void a_blocked_day_holds_up_no_other(Transaction *transaction)
{
    submit(transaction, INPUT_FORECAST, 2, NULL);
    assert_string_equal(next_at(transaction, calendar_gate_s(&SHANGHAI, july(3)))->day,
                        "2030-07-03");
    assert_int_equal(day_find(transaction, july(2))->status, DAY_BLOCKED);
    assert_true(gate_is_open(transaction, &SHANGHAI, july(2), INPUT_FORECAST, true));
    assert_false(gate_is_open(transaction, &SHANGHAI, july(2), INPUT_FORECAST, false));
}

static void a_gate_closed_early_never_reopens_by_itself(Transaction *transaction)
{
    submit(transaction, INPUT_FORECAST, 4, NULL);
    gate_close(transaction, &SHANGHAI, day_find(transaction, july(4)));
    submit(transaction, INPUT_BID, 4, NULL);
    assert_false(gate_is_open(transaction, &SHANGHAI, july(4), INPUT_BID, false));
}

static json_t *random_bid(Transaction *transaction, Rng *rng)
{
    int min_mw = 50 * rng_below(rng, 4);
    int max_mw = min_mw + 1 + 100 * rng_below(rng, 3);
    int ramp = 1 + rng_below(rng, 90);
    int hours = rng_below(rng, 60);
    int available_mw = rng_below(rng, 400);
    const char *must_run = rng_below(rng, 2) ? "true" : "false";
    return scratch_json(transaction,
                        "{'units': [{'id': 'g', 'price': 1, 'min_mw': %d, 'max_mw': %d, "
                        "'ramp_down_mw_per_hour': %d, 'min_up_hours': %d, 'min_down_hours': %d, "
                        "'available_mw': %d, 'must_run': %s}]}",
                        min_mw, max_mw, ramp, hours, hours, available_mw, must_run);
}

/* A bid is accepted without the state that it will be given, so no state may invalidate it. */
static void any_closing_state_suits_any_bid(Transaction *transaction)
{
    Rng rng = {3};
    for (int trial = 0; trial < 150; trial++) {
        bool on = rng_below(&rng, 2);
        double mw = on ? rng_between(&rng, 0, 600) : 0;
        Document state = {
            .name = DOCUMENT_CLOSING_STATE,
            .text = arena_printf(transaction->arena,
                                 "{\"units\":{\"A\":{\"g\":{\"on\":%s,\"mw\":%.3f,\"hours\":%g}}}}",
                                 on ? "true" : "false", mw, trial % 9 ? 0.25 * trial : 1e9)};
        FrozenCase frozen = {.day = "2030-06-29", .revision = trial + 1, .notes = "", .text = ""};
        frozen.sequence = frozen_case_add(transaction, &frozen);
        publication_add(transaction, &frozen, &state);
        submit(transaction, INPUT_BID, 2, random_bid(transaction, &rng));
        Assembly assembly = assemble_day(transaction, july(2), THROUGH_NOW);
        assert_null(assembly_obstacle(transaction->arena, &assembly));
        const json_t *bid = field(find_by_id(field(assembly.document, "areas"), "A"), "bid");
        const json_t *initial = field(find_by_id(field(bid, "units"), "g"), "initial");
        assert_true(json_equal(field(initial, "on"), json_boolean(on)));
    }
}

static void times_read_back_in_each_form(Transaction *transaction)
{
    Rng rng = {5};
    for (int trial = 0; trial < 200; trial++) {
        int64_t time_s = 1700000000 + rng_below(&rng, 400000000);
        const char *text = calendar_time_text(&SHANGHAI, transaction->arena, time_s);
        assert_int_equal(calendar_time_parse(&SHANGHAI, text), time_s);
    }
    static const char *const gate[] = {"2030-07-01T11:30", "2030-07-01 11:30:00",
                                       "2030-07-01T03:30:00.000Z", "2030-06-30T22:30-05:00"};
    static const char *const bad[] = {"", "11:30", "2030-07-01", "2030-07-01T25:00",
                                      "2030-07-01T11:30 pm"};
    for (int i = 0; i < COUNT_OF(gate); i++)
        assert_int_equal(calendar_time_parse(&SHANGHAI, gate[i]),
                         calendar_gate_s(&SHANGHAI, july(2)));
    for (int i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(calendar_time_parse(&SHANGHAI, bad[i]), 0);
}

typedef struct {
    void (*run)(Transaction *transaction);
} Scenario;

static bool play(Transaction *transaction, void *scenario)
{
    open_three_days(transaction);
    ((const Scenario *)scenario)->run(transaction);
    return false;
}

static void test_scenario(void **state)
{
    void *fixture = NULL;
    assert_int_equal(scratch_store_set_up(&fixture), 0);
    const ScratchStore *scratch = fixture;
    assert_null(store_write(scratch->store, scratch->arena, "test", play, *state));
    assert_int_equal(scratch_store_tear_down(&fixture), 0);
}

#define SCENARIO(function)                                                                         \
    {                                                                                              \
        .name = #function, .test_func = test_scenario, .initial_state = &(Scenario)                \
        {                                                                                          \
            function                                                                               \
        }                                                                                          \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENARIO(closes_on_the_second),
        SCENARIO(freezes_in_turn_with_the_inputs_of_its_gate),
        SCENARIO(later_days_wait_for_one_retry_only),
        SCENARIO(retries_back_off_to_an_hour),
        SCENARIO(a_blocked_day_holds_up_no_other),
        SCENARIO(a_gate_closed_early_never_reopens_by_itself),
        SCENARIO(times_read_back_in_each_form),
        SCENARIO(any_closing_state_suits_any_bid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
