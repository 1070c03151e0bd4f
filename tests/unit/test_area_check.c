#include <string.h>

#include "format/area_check.h"
#include "format/json_text.h"
#include "format/result_json.h"
#include "support/markets.h"
#include "verify/verify.h"

/* Power passes from S through T to B. Whatever is private to an area is named after it. */
static const char CASE[] =
    "'areas': ["
    " {'id': 'S', 'forecast': {'load_mw': 111, 'renewables_mw': {'of-S': 150}},"
    "  'bid': {'units': [{'id': 'of-S', 'max_mw': 900, 'price': 300}]}},"
    " {'id': 'T', 'security': [{'id': 'of-T', 'import': 1, 'limit_mw': 40}], 'forecast': "
    "{'load_mw': 222},"
    "  'bid': {'units': [{'id': 'of-T', 'max_mw': 900, 'price': 400}]}},"
    " {'id': 'B', 'quota': {'share': 0.1, 'penalty': 900}, 'forecast': {'load_mw': 333},"
    "  'bid': {'sell': [{'id': 'of-B', 'mw': 900, 'price': 500}]}}],"
    "'lines': [{'id': 'ST', 'from': 'S', 'to': 'T', 'max_mw': 400, 'loss': 0.03, 'min_mw': 5},"
    "          {'id': 'TB', 'from': 'T', 'to': 'B', 'max_mw': 200, 'tariff': 9}],"
    "'corridors': [{'id': 'east', 'lines': {'ST': 1, 'TB': 1}, 'max_mw': 300}],"
    "'contracts': [{'id': 'deal', 'line': 'TB', 'month': '2026-06', 'energy_mwh': 9000, 'price': "
    "410}]";

static json_t *check_for(Arena *arena, const char *area_id)
{
    json_t *whole_case = case_with(arena, CASE);
    Market *market = market_of(arena, json_incref(whole_case));
    const char *text = result_write(arena, market, cleared_by(arena, market, METHOD_CENTRAL), NULL);
    json_t *whole_result = json_loads(text, 0, NULL);
    json_t *document = area_check_build(whole_case, whole_result, area_id);
    json_decref(whole_case);
    json_decref(whole_result);
    return document;
}

static const char *faults_in(Arena *arena, json_t *document)
{
    Problems problems = {.arena = arena};
    const AreaCheck *check = area_check_read(arena, document, &problems);
    if (check != NULL)
        verify_area(check->market, check->result, check->area, check->regret_limit, &problems);
    json_decref(document);
    return problems_text(&problems);
}

static void each_area_verifies_from_its_own_document(void **state)
{
    assert_string_equal(faults_in(*state, check_for(*state, "S")), "");
    assert_string_equal(faults_in(*state, check_for(*state, "T")), "");
    assert_string_equal(faults_in(*state, check_for(*state, "B")), "");
    assert_null(check_for(*state, "nowhere"));
}

static void it_shows_nothing_of_the_others(void **state)
{
    static const char *const HIDDEN[] = {"of-T", "of-B", "222", "333", "deal", "TB", "\"B\""};
    json_t *document = check_for(*state, "S");
    const char *text = json_text_write(*state, document, NULL);
    assert_mentions(text, "of-S");
    assert_mentions(text, "\"cost\":0,");
    for (size_t i = 0; i < sizeof HIDDEN / sizeof *HIDDEN; i++)
        assert_null(strstr(text, HIDDEN[i]));
    json_decref(document);
}

static json_t *member(json_t *object, const char *first, const char *second, const char *third)
{
    return json_object_get(json_object_get(json_object_get(object, first), second), third);
}

static void it_catches_a_dispatch_that_the_bid_does_not_justify(void **state)
{
    json_t *document = check_for(*state, "B");
    json_t *seller = member(document, "result", "areas", "T");
    json_array_set_new(json_object_get(seller, "shadow_energy_price"), 3, json_integer(600));
    assert_mentions(faults_in(*state, document), "/areas/B: the area gains");
}

static void it_proves_the_areas_lost_opportunity(void **state)
{
    json_t *document = check_for(*state, "B");
    json_object_set_new(member(document, "result", "areas", "B"), "lost_opportunity",
                        json_integer(7));
    assert_mentions(faults_in(*state, document), "/areas/B/lost_opportunity");
    document = check_for(*state, "B");
    json_t *corridor = member(document, "result", "corridors", "east");
    json_array_set_new(json_object_get(corridor, "hull_price"), 3, json_integer(900));
    assert_mentions(faults_in(*state, document), "/areas/B/lost_opportunity");
}

static void a_damaged_document_is_refused_with_the_place(void **state)
{
    assert_mentions(faults_in(*state, json_array()), "is not an area's check");
    json_t *document = check_for(*state, "B");
    json_object_del(member(document, "result", "areas", "B"), "spill_mw");
    assert_mentions(faults_in(*state, document), "/result/areas/B/spill_mw");
    document = check_for(*state, "B");
    json_object_set_new(document, "area", json_integer(1));
    assert_mentions(faults_in(*state, document), "/area: must be");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(each_area_verifies_from_its_own_document),
        ARENA_TEST(it_shows_nothing_of_the_others),
        ARENA_TEST(it_catches_a_dispatch_that_the_bid_does_not_justify),
        ARENA_TEST(it_proves_the_areas_lost_opportunity),
        ARENA_TEST(a_damaged_document_is_refused_with_the_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
