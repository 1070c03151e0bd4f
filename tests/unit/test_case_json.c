/* Reading a case: each test changes tests/data/every-field.json in one way. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "format/case_json.h"
#include "format/input_limits.h"
#include "model/limits.h"
#include "support/markets.h"

#define COAL "/areas/0/bid/units/0"
#define STORES "/areas/0/bid/storage"
#define STORE(member)                                                                              \
    "[{'id': 's', 'charge_mw': 10, 'discharge_mw': 10, 'energy_mwh': 500, " member "}]"
#define HALF_DAY(mw)                                                                               \
#mw "," #mw "," #mw "," #mw "," #mw "," #mw "," #mw "," #mw "," #mw "," #mw "," #mw "," #mw
#define HALVES(first, second) "[" HALF_DAY(first) "," HALF_DAY(second) "]"

typedef struct {
    const char *pointer, *value; /* JSON with ' for ", or NULL to remove the field */
    const char *cause;           /* a part of the one problem expected */
    const char *path;            /* its path, if that is not the pointer */
} Fault;

static const Fault FAULTS[] = {
    {"/date", "'2026-02-30'", "YYYY-MM-DD", NULL},
    {"/date", NULL, "is required", NULL},
    {"/period_minutes", "20", "60, 30 or 15", NULL},
    {"/rules/energy_price_limits", "[10, 5]", "lowest price is above", NULL},
    {"/rules/certificate_price_limits", "3000", "list of two", NULL},
    {"/rules/progress_spread", "3.5", "from 0 to 1", NULL},
    {"/areas", "[]", "at least one", NULL},
    {"/areas/2", "{'id': 'S', 'forecast': {'load_mw': 1}, 'bid': {}}", "duplicate id \"S\"",
     "/areas/2/id"},
    {"/areas/0/name", "'a\\u001b[31m'", "printable", NULL},
    {"/areas/0/retail", "1", "nearest known name is \"retail_price\"", NULL},
    {"/areas/0/forecast", NULL, "is required", NULL},
    {"/areas/0/forecast/load_mw", "[1, 2, 3]", "has 3 values, but the day has 24", NULL},
    {"/areas/0/forecast/load_mw", "'300'", "not text", NULL},
    {"/areas/0/forecast/load_mw", "3e9", "must be from 0 to", NULL},
    {"/areas/1/forecast/load_mw/7", "-1", "must be from 0 to", NULL},
    {"/areas/1/forecast/load_mw/7", "null", "not null", NULL},
    {"/areas/0/forecast/renewables_mw", "{'a/b~': 1}", "slash",
     "/areas/0/forecast/renewables_mw/a~1b~0"},
    {"/areas/1/forecast/daily_mwh", "[1, 2]", "has 2 values, but needs 3", NULL},
    {"/areas/1/quota/share", "15", "from 0 to 1", NULL},
    {"/areas/1/quota/matching", "'hour'", "\"day\" or \"period\"", NULL},
    {"/areas/1/security/0/units/gaz", "1", "unknown unit", NULL},
    {"/areas/1/bid/certificate_floor", "601", "above the area's quota penalty", NULL},
    {"/areas/0/bid/certificate_floor", "1001", "price limits of 0 to 1000", NULL},
    {"/areas/0/bid/renewable_price", "-51", "price limits of -50 to 2000", NULL},
    {"/areas/0/bid/sell/0/price", "2001", "price limits", NULL},
    {"/areas/1/bid/buy/0/green", "true", "only a sell step", NULL},
    {"/areas/1/bid/units/0/price", "2001", "price limits", NULL},
    {"/areas/1/bid/units/0/price", NULL, "unless the unit has steps", NULL},
    {"/areas/1/bid/units/0/min_mw", "401", "above max_mw", NULL},
    {"/areas/1/bid/units/1/id", "'gas'", "duplicate id", NULL},
    {COAL "/id", "''", "empty", NULL},
    {COAL "/price", "100", "as well as steps", NULL},
    {COAL "/Must_Run", "true", "nearest known name is \"must_run\"", NULL},
    {COAL "/must_run", "1", "true or false", NULL},
    {COAL "/steps", "[]", "at least one step", NULL},
    {COAL "/steps/1/price", "249", "never fall", NULL},
    {COAL "/steps/1/to_mw", "450", "must end at max_mw", NULL},
    {COAL "/steps/0/to_mw", "500", "above the previous", COAL "/steps/1/to_mw"},
    {COAL "/initial/mw", "99", "runs between 100 and 500", NULL},
    {COAL "/initial/mw", NULL, "has a ramp", NULL},
    {COAL "/initial/on", "false", "unit that is off", COAL "/initial/mw"},
    {"/lines/0/to", "'b'", "unknown area \"b\"; the nearest is \"B\"", NULL},
    {"/lines/0/to", "'S'", "another area", NULL},
    {"/lines/0/loss", "4", "from 0 to 0.9", NULL},
    {"/lines/1",
     "{'id': 'jump', 'from': 'S', 'to': 'B', 'ramp_mw_per_hour': 50, 'min_mw': 100, "
     "'max_mw': " HALVES(0, 100) "}",
     "no schedule", "/lines/1/min_mw"},
    {"/lines/1", "{'id': 'forced', 'from': 'S', 'to': 'B', 'min_mw': 900, 'max_mw': 900}",
     "more than it can make", "/lines/1/min_mw"},
    {"/rules/pricing", "'hull'", "\"marginal\" or \"convex_hull\"", NULL},
    {"/rules/look_ahead", "1", "true or false", NULL},
    {"/areas/0/reserve_share", "8", "from 0 to 1", NULL},
    {"/areas/1/bid/buy/0/max_mwh", "5", "only a sell step", NULL},
    {COAL "/start_mw", "99", "below min_mw", NULL},
    {COAL "/stop_mw", "99", "below min_mw", NULL},
    {COAL "/cold_starts", "[{'after_hours': 8, 'cost': 1}]", "follows the start_cost",
     COAL "/cold_starts/0/cost"},
    {COAL "/cold_starts", "[{'after_hours': 8, 'cost': 9e6}, {'after_hours': 9, 'cost': 8e6}]",
     "never fall", COAL "/cold_starts/1/cost"},
    {COAL "/cold_starts", "[{'after_hours': 8, 'cost': 8e6}, {'after_hours': 8, 'cost': 9e6}]",
     "above the previous", COAL "/cold_starts/1/after_hours"},
    {STORES, STORE("'initial_mwh': 501"), "above the store's energy_mwh", STORES "/0/initial_mwh"},
    {STORES, STORE("'final_mwh': 501"), "above the store's energy_mwh", STORES "/0/final_mwh"},
    {STORES, STORE("'final_mwh': 241"), "reaches only 240", STORES "/0/final_mwh"},
    {STORES, STORE("'efficiency': 75"), "from 0.01 to 1", STORES "/0/efficiency"},
    {STORES, STORE("'price': 2001"), "price limits", STORES "/0/price"},
    {"/areas/2",
     "{'id': 'alone', 'forecast': {'load_mw': 1}, 'bid': {'storage': " STORE("'final_mwh': 1") "}}",
     "can make and import", "/areas/2/bid/storage/0/final_mwh"},
    {"/corridors", "[{'id': 'c', 'max_mw': 1, 'lines': {'S-b': 1}}]", "the nearest is \"S-B\"",
     "/corridors/0/lines/S-b"},
    {"/corridors", "[{'id': 'c', 'max_mw': 1, 'lines': {}}]", "has 0 lines", "/corridors/0/lines"},
    {"/contracts/0/line", "'S-C'", "unknown line", NULL},
    {"/contracts/0/month", "'2026-08'", "not the month of the day", NULL},
    {"/contracts/0/month", "'July'", "YYYY-MM", NULL},
    {"/contracts/0/energy_mwh", "0", "must be from", NULL},
    {"/contracts/0/daily_min_mwh", "3001", "above daily_max_mwh", NULL},
};

static json_t *parse(Arena *arena, const char *text)
{
    char *copy = arena_strdup(arena, text);
    for (char *quote = strchr(copy, '\''); quote != NULL; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *value = json_loads(copy, JSON_DECODE_ANY, NULL);
    assert_non_null(value);
    return value;
}

static json_t *sample(void)
{
    json_t *document = json_load_file("tests/data/every-field.json", 0, NULL);
    assert_non_null(document);
    return document;
}

/* An index past a list's end appends. */
static json_t *edit(Arena *arena, json_t *document, const char *pointer, const char *value)
{
    char *rest = arena_strdup(arena, pointer + 1);
    json_t *parent = document;
    const char *step = strsep(&rest, "/");
    for (; rest != NULL; step = strsep(&rest, "/"))
        parent = json_is_array(parent) ? json_array_get(parent, strtoul(step, NULL, 10))
                                       : json_object_get(parent, step);
    if (json_is_array(parent)) {
        json_array_remove(parent, strtoul(step, NULL, 10));
        assert_int_equal(
            json_array_insert_new(parent, strtoul(step, NULL, 10), parse(arena, value)), 0);
    } else {
        assert_int_equal(value ? json_object_set_new(parent, step, parse(arena, value))
                               : json_object_del(parent, step),
                         0);
    }
    return document;
}

static Problems refusal_of(Arena *arena, json_t *document)
{
    Problems problems = {.arena = arena};
    assert_null(case_read(arena, document, &problems));
    json_decref(document);
    return problems;
}

static void one_fault_gives_one_problem_with_its_path_and_cause(void **state)
{
    for (const Fault *fault = FAULTS; fault < FAULTS + COUNT_OF(FAULTS); fault++) {
        Problems problems =
            refusal_of(*state, edit(*state, sample(), fault->pointer, fault->value));
        if (problems.count != 1 || strstr(problems.first->cause, fault->cause) == NULL)
            fail_msg("%s: %zu problems, the last: %s", fault->pointer, problems.count,
                     problems.last->cause);
        assert_string_equal(problems.first->path,
                            fault->path != NULL ? fault->path : fault->pointer);
    }
}

static void every_fault_is_listed(void **state)
{
    json_t *document = edit(*state, sample(), "/date", "7");
    edit(*state, document, COAL "/steps/1/price", "1");
    edit(*state, document, "/areas/1/forecast/load_mw", "[]");
    edit(*state, document, "/lines/0/from", "'X'");
    assert_int_equal(refusal_of(*state, edit(*state, document, "/contracts/0/prise", "1")).count,
                     5);
}

static void fields_reach_the_market(void **state)
{
    const Market *market = market_of(*state, sample());
    const Area *seller = &market->areas[market->lines[0].from];
    const Area *buyer = &market->areas[market->lines[0].to];
    assert_string_equal(seller->name, "送端");
    assert_string_equal(buyer->name, "B");
    assert_true(seller->renewables_mw[23] == 290.5 && buyer->load_mw[23] == 540);
    assert_true(seller->today_share == 1.0 / 3 && buyer->today_share == 0.3);
    assert_true(seller->quota.share == 0 && seller->quota.penalty == 20 && buyer->quota.by_period);
    assert_true(isinf(seller->certificate_max_mw[0]) && buyer->certificate_max_mw[0] == 400);
    for (int u = 0; u < 2; u++)
        assert_true(buyer->security[0].unit_factors[u] ==
                    (strcmp(buyer->units[u].id, "gas") == 0 ? 0.4 : 0.1));
    assert_true(seller->units[0].available_mw[0] == 500);
    assert_true(market->lines[0].has_initial && market->lines[0].initial_mw == 350);
    assert_true(market->rules.pricing == PRICING_CONVEX_HULL && market->rules.look_ahead);
    assert_true(area_reserve_mw(seller, 0) == 25 && seller->sell[0].has_max_mwh);
    assert_true(seller->units[0].start_mw == 500 && unit_start_cost(seller->units, 8) == 30000);
    assert_true(seller->storage[0].final_mwh == 70 && market->corridors[0].terms[0].factor == 0.5);
    assert_true(market->contracts[0].has_price && !market->contracts[0].certificates);
}

static void defaults_are_filled_in(void **state)
{
    const Market *market = market_of(
        *state,
        parse(*state, "{'date': '2026-07-02', 'areas': [{'id': 'A', 'forecast': {'load_mw': 5},"
                      "'bid': {'units': [{'id': 'g', 'max_mw': 9, 'price': 7}]}}]}"));
    const Rules *rules = &market->rules;
    assert_true(rules->lost_load_price == 10000 && rules->spill_price == 1000 &&
                rules->violation_price == 20000 && rules->reserve_shortfall_price == 2000);
    assert_true(rules->energy_price_limits.high == 3000 &&
                rules->certificate_price_limits.high == 3000);
    assert_true(rules->contract_tolerance == 0.02 && rules->progress_spread == 0.035);
    assert_true(rules->pricing == PRICING_MARGINAL && !rules->certificate_transit &&
                !rules->look_ahead);
    const Unit *unit = market->areas[0].units;
    assert_true(market->period_count == 24 && isinf(unit->ramp_up_mw_per_hour) &&
                !unit->initial.given);
    assert_true(unit->step_count == 1 && unit->steps[0].to_mw == 9 && unit->steps[0].price == 7);
}

static void an_impossible_initial_flow_is_dropped(void **state)
{
    json_t *document = edit(*state, sample(), "/lines/0/max_mw", HALVES(350, 0));
    const Line *line =
        market_of(*state, edit(*state, document, "/lines/0/ramp_mw_per_hour", "25"))->lines;
    assert_true(line->initial_dropped && !line->has_initial);
    assert_true(line->min_mw[11] == 20 && line->min_mw[12] == 0);
}

static void opposite_lines_may_both_be_open(void **state)
{
    json_t *document = edit(*state, sample(), "/lines/0/max_mw", HALVES(350, 0));
    edit(*state, document, "/lines/1", "{'id': 'back', 'from': 'B', 'to': 'S', 'max_mw': 5}");
    assert_int_equal(market_of(*state, document)->line_count, 2);
}

static void counts_are_limited(void **state)
{
    json_t *document = sample();
    for (int a = 2; a <= AREAS_MAX; a++)
        json_array_append_new(json_object_get(document, "areas"), json_object());
    Problems problems = refusal_of(*state, document);
    assert_int_equal(problems.count, 1);
    assert_string_equal(problems.first->cause, "has 501 items, and the limit is 500");
}

static void parts_are_checked_alone(void **state)
{
    static const struct {
        CasePart part;
        const char *text, *bad_path;
    } parts[] = {
        {PART_RULES, "{'period_minutes': 15, 'spill_price': 1}", NULL},
        {PART_RULES, "{'period_minutes': 5}", "/period_minutes"},
        {PART_AREA, "{'id': 'A', 'security': [{'id': 's', 'limit_mw': 1, 'units': {'any': 1}}]}",
         NULL},
        {PART_AREA, "{'id': 'A', 'bid': {}}", "/bid"},
        {PART_LINE, "{'id': 'L', 'from': 'X', 'to': 'Y', 'max_mw': 1}", NULL},
        {PART_LINE, "{'id': 'L', 'from': 'X', 'to': 'Y'}", "/max_mw"},
        {PART_LINE_LIMITS, "{'tariff': 3}", NULL},
        {PART_LINE_LIMITS, "{'to': 'Z'}", "/to"},
        {PART_CORRIDOR, "{'id': 'c', 'lines': {'any': -1}, 'max_mw': 1}", NULL},
        {PART_CORRIDOR, "{'id': 'c', 'max_mw': 1}", "/lines"},
        {PART_CORRIDOR_LIMITS, "{'max_mw': 3}", NULL},
        {PART_CONTRACT, "{'id': 'c', 'line': 'L', 'month': '2026-07', 'energy_mwh': 1}", NULL},
        {PART_BID, "{'renewable_price': 501}", "/renewable_price"},
        {PART_FORECAST, "{'load_mw': " HALVES(1, 2) "}", "/load_mw"},
        {PART_FORECAST, "{'load_mw': 1, 'daily_mwh': [5]}", NULL},
        {PART_DELIVERY, "{'energy_mwh': -1}", "/energy_mwh"},
        {PART_DELIVERY, "[]", ""},
    };
    json_t *rules = parse(*state, "{'period_minutes': 30, 'energy_price_limits': [0, 500]}");
    for (int i = 0; i < COUNT_OF(parts); i++) {
        Problems problems = {.arena = *state};
        json_t *document = parse(*state, parts[i].text);
        bool holds = case_part_check(*state, parts[i].part, document,
                                     &(PartContext){rules, &(Date){2026, 7, 31}}, &problems);
        assert_int_equal(holds, parts[i].bad_path == NULL);
        if (!holds)
            assert_string_equal(problems.first->path, parts[i].bad_path);
        json_decref(document);
    }
    json_decref(rules);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(one_fault_gives_one_problem_with_its_path_and_cause),
        ARENA_TEST(every_fault_is_listed),
        ARENA_TEST(fields_reach_the_market),
        ARENA_TEST(defaults_are_filled_in),
        ARENA_TEST(an_impossible_initial_flow_is_dropped),
        ARENA_TEST(opposite_lines_may_both_be_open),
        ARENA_TEST(counts_are_limited),
        ARENA_TEST(parts_are_checked_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
