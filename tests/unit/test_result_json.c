/* A result to JSON and back. */
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "format/result_json.h"
#include "support/markets.h"

static const Market *sample_market(Arena *arena)
{
    return market_of(arena, json_load_file("tests/data/every-field.json", 0, NULL));
}

/* With runs of equal values, which the writer copies. */
static void fill(Rng *rng, double *series)
{
    for (int t = 0; t < 24; t++)
        series[t] =
            t > 0 && rng_below(rng, 2) ? series[t - 1] : (rng_below(rng, 200000) - 1000) / 100.0;
}

static void fill_area(Rng *rng, const Area *area, AreaResult *plan)
{
    double *series[] = {plan->energy_price,
                        plan->shadow_certificate_price,
                        plan->spill_mw,
                        plan->hull_energy_price,
                        plan->reserve_price,
                        plan->hull_multipliers.reserve_price,
                        plan->multipliers.quota_price,
                        area->sell_count > 0 ? plan->sell_mw[0] : plan->buy_mw[0]};
    for (int i = 0; i < COUNT_OF(series); i++)
        fill(rng, series[i]);
    for (int u = 0; u < area->unit_count; u++) {
        fill(rng, plan->units[u].mw);
        plan->units[u].on[rng_below(rng, 24)] = true;
    }
    for (int s = 0; s < area->storage_count; s++) {
        fill(rng, plan->storage[s].charge_mw);
        plan->storage[s].one_way[rng_below(rng, 24)] = rng_below(rng, 2);
    }
    plan->multipliers.given = true;
}

static Result *random_result(Arena *arena, const Market *market, uint64_t seed)
{
    static double prices[] = {301.25, 7};
    static double shares[] = {0.25};
    static GameRound round = {3, 1.5, prices, prices, shares, shares};
    Rng rng = {seed};
    Result *result = result_new(arena, market);
    result->cost = 1000;
    result->lower_bound = 999;
    result->fallback_reason = "the \"game\" ran out of time";
    result->game = (GameReport){40, true, 0.5, 900, 1, &round};
    result->has_hull_prices = seed % 2 == 1;
    result->pricing = result->has_hull_prices ? PRICING_CONVEX_HULL : PRICING_MARGINAL;
    result->lines[0].buyer_split = 1;
    result->lines[0].closed[7] = seed % 3 == 1;
    result->corridors[0].hull_price[0] = 0.051234;
    fill(&rng, result->lines[0].green_mw);
    fill(&rng, result->contracts[0].mw);
    for (int a = 0; a < market->area_count; a++)
        fill_area(&rng, &market->areas[a], &result->areas[a]);
    result_warn(arena, result, "lost_load", "B", "B loses load");
    result_warn(arena, result, "contract_cut", NULL, "July is cut");
    return result;
}

static json_t *written(Arena *arena, const Market *market, const Result *result)
{
    json_t *document =
        json_loads(result_write(arena, market, result, NULL), JSON_REJECT_DUPLICATES, NULL);
    assert_non_null(document);
    return document;
}

static json_t *area_of(const json_t *document, const char *id)
{
    return json_object_get(json_object_get(document, "areas"), id);
}

static void what_is_written_reads_back(void **state)
{
    const Market *market = sample_market(*state);
    for (uint64_t seed = 0; seed < 50; seed++) {
        const Result *result = random_result(*state, market, seed);
        json_t *document = written(*state, market, result);
        const Result *again = result_read(*state, market, document, &(Problems){.arena = *state});
        json_decref(document);
        assert_non_null(again);
        assert_memory_equal(again->areas[1].units[0].mw, result->areas[1].units[0].mw,
                            24 * sizeof(double));
        assert_string_equal(result_write(*state, market, again, NULL),
                            result_write(*state, market, result, NULL));
    }
}

static void objects_are_keyed_by_id_in_order(void **state)
{
    const Market *market = sample_market(*state);
    const char *text = result_write(*state, market, random_result(*state, market, 1), NULL);
    assert_mentions(text, "\"gap\":0.001,");
    assert_mentions(text, "\"pricing\":\"convex_hull\",");
    assert_mentions(text, "\"hull_price\":[0.051234,0,");
    assert_mentions(text, "\"closed\":[0,0,0,0,0,0,0,1,0,");
    assert_mentions(text, "\"splits\":{\"B\":{\"S\":1}}");
    assert_mentions(text, "[{\"code\":\"lost_load\",\"area\":\"B\"},{\"code\":\"contract_cut\"}]");
    assert_mentions(text, "\"areas\":{\"B\":");
    assert_true(strstr(text, "\"coal\"") < strstr(text, "\"gas\""));
}

static void another_programs_result_needs_no_extras(void **state)
{
    static const char *const extras[] = {"game", "gap", "regret", "verified", "warning_details"};
    const Market *market = sample_market(*state);
    json_t *document = written(*state, market, random_result(*state, market, 1));
    for (int i = 0; i < COUNT_OF(extras); i++)
        assert_int_equal(json_object_del(document, extras[i]), 0);
    json_object_del(area_of(document, "S"), "multipliers");
    json_object_del(area_of(document, "S"), "buy_mw");
    json_object_set_new(document, "revision", json_integer(2));
    const Result *result = result_read(*state, market, document, &(Problems){.arena = *state});
    json_decref(document);
    assert_non_null(result);
    assert_false(result->areas[market->lines[0].from].multipliers.given);
    assert_true(result->areas[market->lines[0].to].multipliers.given);
}

static void only_a_result_with_hull_prices_needs_the_fields_that_release_1_lacks(void **state)
{
    const Market *market = sample_market(*state);
    for (int seed = 0; seed < 2; seed++) {
        json_t *document = written(*state, market, random_result(*state, market, seed));
        assert_int_equal(json_object_get(document, "hull_bound") != NULL, seed);
        json_object_del(area_of(document, "B"), "reserve_short_mw");
        json_object_del(area_of(document, "B"), "lost_opportunity");
        Problems problems = {.arena = *state};
        result_read(*state, market, document, &problems);
        json_decref(document);
        assert_int_equal(problems.count, 2 * seed);
    }
}

static void a_result_of_another_shape_is_refused(void **state)
{
    static const char *const paths[] = {"/date", "/lines", "/areas/B/spill_mw",
                                        "/areas/B/units/coal/on/3", "/areas/B/units/gas"};
    const Market *market = sample_market(*state);
    json_t *document = written(*state, market, random_result(*state, market, 1));
    json_t *units = json_object_get(area_of(document, "B"), "units");
    json_object_set_new(document, "date", json_string("2026-07-30"));
    json_object_set_new(json_object_get(document, "lines"), "stranger", json_object());
    json_array_remove(json_object_get(area_of(document, "B"), "spill_mw"), 0);
    json_array_set_new(json_object_get(json_object_get(units, "coal"), "on"), 3, json_real(0.5));
    json_object_del(units, "gas");
    Problems problems = {.arena = *state};
    assert_null(result_read(*state, market, document, &problems));
    json_decref(document);
    assert_int_equal(problems.count, COUNT_OF(paths));
    for (int i = 0; i < COUNT_OF(paths); i++) {
        const Problem *problem = problems.first;
        while (problem != NULL && strcmp(problem->path, paths[i]) != 0)
            problem = problem->next;
        assert_non_null(problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(what_is_written_reads_back),
        ARENA_TEST(objects_are_keyed_by_id_in_order),
        ARENA_TEST(another_programs_result_needs_no_extras),
        ARENA_TEST(only_a_result_with_hull_prices_needs_the_fields_that_release_1_lacks),
        ARENA_TEST(a_result_of_another_shape_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
