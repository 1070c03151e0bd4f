/* What must not move prices or volumes, on seeded small markets; and the game's hull prices against
 * the central method's. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "support/markets.h"

enum { SEEDS = 6, AREAS = 3 };
static const double PRICE_SLACK = 0.005, SLACK_MW = 0.01, PUBLISHED_STEP = 0.01;

typedef enum { AS_DRAWN, OFFER_SPLIT, STRANGER_ADDED, DEAR_OFFER_ADDED } Variant;

static const char *draw_series(Arena *arena, Rng *rng, int low_mw, int high_mw)
{
    const char *text = "";
    for (int t = 0, mw = 0; t < 24; t++) {
        mw = t % 4 == 0 ? low_mw + 10 * rng_below(rng, (high_mw - low_mw) / 10 + 1) : mw;
        text = arena_printf(arena, "%s%s%d", text, t > 0 ? "," : "", mw);
    }
    return arena_printf(arena, "[%s]", text);
}

/* Round numbers, so that ties and steps' edges are common. The last step leaves no load unserved.
 */
static const char *draw_sell_steps(Arena *arena, Rng *rng, Variant variant)
{
    int mw = 50 + 50 * rng_below(rng, 3), price = 250 + 50 * rng_below(rng, 3);
    const char *offer =
        variant == OFFER_SPLIT
            ? arena_printf(arena, "{'id':'s','mw':%d,'price':%d},{'id':'t','mw':30,'price':%d}",
                           mw - 30, price, price)
            : arena_printf(arena, "{'id':'s','mw':%d,'price':%d}", mw, price);
    return arena_printf(arena, "%s,{'id':'peak','mw':1000,'price':600}%s", offer,
                        variant == DEAR_OFFER_ADDED ? ",{'id':'dear','mw':500,'price':2900}" : "");
}

static const char *draw_area(Arena *arena, Rng *rng, int number, Variant variant)
{
    const char *load_mw = draw_series(arena, rng, 100, 400),
               *wind_mw = draw_series(arena, rng, 0, 200);
    const char *sell = draw_sell_steps(arena, rng, variant);
    int unit_price = 200 + 50 * rng_below(rng, 3),
        start_cost = 4000 + 1000 * rng_below(rng, 9) + 37 * number;
    return arena_printf(arena,
                        "{'id':'A%d','quota':{'share':0.%d,'penalty':100},"
                        "'forecast':{'load_mw':%s,'renewables_mw':{'wind':%s}},"
                        "'bid':{'sell':[%s],'units':[{'id':'g','min_mw':50,'max_mw':200,'price':%d,"
                        "'no_load_cost':%d,'start_cost':%d,'initial':{'on':false}}]}}",
                        number, 1 + 2 * number, load_mw, wind_mw, sell, unit_price,
                        1013 + 211 * number, start_cost);
}

static Market *draw_market(Arena *arena, uint64_t seed, Variant variant, int hold_hours)
{
    Rng rng = {seed};
    const char *areas = variant == STRANGER_ADDED
                            ? "{'id':'X','forecast':{'load_mw':70},'bid':{'sell':["
                              "{'id':'a','mw':90,'price':10},{'id':'b','mw':900,'price':2500}]}},"
                            : "";
    for (int a = 0; a < AREAS; a++)
        areas = arena_printf(arena, "%s%s%s", areas, a > 0 ? "," : "",
                             draw_area(arena, &rng, a, a == 0 ? variant : AS_DRAWN));
    int limit_mw = 50 + 50 * rng_below(&rng, 3), tariff = 10 * rng_below(&rng, 2);
    return market_with(
        arena,
        "'areas':[%s],'lines':[{'id':'0-1','from':'A0','to':'A1','max_mw':%d},"
        "{'id':'0-2','from':'A0','to':'A2','max_mw':100,'tariff':%d,'hold_hours':%d},"
        "{'id':'1-2','from':'A1','to':'A2','max_mw':80,'loss':0.04}]",
        areas, limit_mw, tariff, hold_hours);
}

static void assert_same_series(const double *one, const double *other, double slack)
{
    for (int t = 0; t < 24; t++)
        ASSERT_NEAR(one[t], other[t], slack);
}

static void assert_same_hull_prices(const AreaResult *one, const AreaResult *other, double slack)
{
    assert_same_series(one->hull_energy_price, other->hull_energy_price, slack);
    assert_same_series(one->hull_certificate_price, other->hull_certificate_price, slack);
}

static void sum_sales(const Area *area, const AreaResult *schedule, double *mw)
{
    for (int s = 0; s < area->sell_count; s++)
        for (int t = 0; t < 24; t++)
            mw[t] += schedule->sell_mw[s][t];
}

static void assert_nothing_moves(Arena *arena, Variant variant)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Market *markets[] = {draw_market(arena, seed, AS_DRAWN, 0),
                                   draw_market(arena, seed, variant, 0)};
        const Result *results[] = {cleared_by(arena, markets[0], METHOD_GAME),
                                   cleared_by(arena, markets[1], METHOD_GAME)};
        for (int a = 0; a < AREAS; a++) {
            int index = area_index(markets[1], markets[0]->areas[a].id);
            const AreaResult *one = &results[0]->areas[a], *other = &results[1]->areas[index];
            double sales_mw[2][24] = {0};
            sum_sales(&markets[0]->areas[a], one, sales_mw[0]);
            sum_sales(&markets[1]->areas[index], other, sales_mw[1]);
            assert_same_hull_prices(one, other, PRICE_SLACK);
            assert_same_series(one->shadow_energy_price, other->shadow_energy_price, PRICE_SLACK);
            assert_same_series(one->shadow_certificate_price, other->shadow_certificate_price,
                               PRICE_SLACK);
            assert_same_series(one->units[0].mw, other->units[0].mw, SLACK_MW);
            assert_same_series(one->renewable_mw, other->renewable_mw, SLACK_MW);
            assert_same_series(sales_mw[0], sales_mw[1], SLACK_MW);
        }
    }
}

static void splitting_an_offer_changes_nothing(void **state)
{
    assert_nothing_moves(*state, OFFER_SPLIT);
}

static void an_unconnected_area_changes_nothing(void **state)
{
    assert_nothing_moves(*state, STRANGER_ADDED);
}

static void an_offer_above_every_price_changes_nothing(void **state)
{
    assert_nothing_moves(*state, DEAR_OFFER_ADDED);
}

/* Change periods of equal cost are the search's choice, so only these prices are the case's own. */
static void with_a_held_line_none_of_these_moves_a_hull_price(void **state)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Market *drawn = draw_market(*state, seed, AS_DRAWN, 2);
        const Market *varied = draw_market(*state, seed, (Variant)(OFFER_SPLIT + seed % 3), 2);
        const Result *one = cleared_by(*state, drawn, METHOD_GAME);
        const Result *other = cleared_by(*state, varied, METHOD_GAME);
        for (int a = 0; a < AREAS; a++)
            assert_same_hull_prices(&one->areas[a],
                                    &other->areas[area_index(varied, drawn->areas[a].id)],
                                    PUBLISHED_STEP);
    }
}

static void the_central_method_finds_the_same_hull_prices(void **state)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Market *market = draw_market(*state, seed, AS_DRAWN, seed % 2 ? 2 : 0);
        const Result *game = cleared_by(*state, market, METHOD_GAME);
        const Result *central = cleared_by(*state, market, METHOD_CENTRAL);
        ASSERT_NEAR(game->hull_bound, central->hull_bound, 1e-6 * fabs(central->cost));
        for (int a = 0; a < AREAS; a++)
            assert_same_hull_prices(&game->areas[a], &central->areas[a], PRICE_SLACK);
    }
}

/* The spare unit is two lines away from the sliver, and a start costs far more than the sliver. */
static void a_sliver_is_served_from_afar(void **state)
{
    const Market *market = market_with(
        *state,
        "'areas':[{'id':'far','forecast':{'load_mw':0},'bid':{'units':[{'id':'peak','max_mw':100,"
        "'price':400,'start_cost':900000,'initial':{'on':false}}]}},"
        "{'id':'between','forecast':{'load_mw':0},'bid':{}},"
        "{'id':'short','forecast':{'load_mw':100.02},'bid':{'units':[{'id':'g','max_mw':100,'price'"
        ":300}]}}],"
        "'lines':[{'id':'a','from':'far','to':'between','max_mw':50,'loss':0.03},"
        "{'id':'b','from':'between','to':'short','max_mw':50,'tariff':20}]");
    assert_string_equal(warning_text(cleared_by(*state, market, METHOD_GAME), "lost_load"), "");
}

/* On this day the sender first curtails, and serves its contracts with certificates in transit. The
 * rule on spill then closes the line that brought them. */
static void an_area_that_spills_can_still_make_what_its_contracts_reserve(void **state)
{
    const Market *market =
        market_of(*state, generate_case_with(&(Recipe){14, SHAPE_MIXED, 2, 4, 60}, PARTS_ALL));
    assert_mentions(warning_text(cleared_by(*state, market, METHOD_GAME), "spill"), "P1");
}

/* The mix pays for four fifths of a unit. Alike units give no branches, and these are too many for
 * Cbc. */
static void a_gap_that_cannot_be_proven_is_said(void **state)
{
    const char *units = "";
    for (int u = 0; u < 700; u++)
        units = arena_printf(*state, "%s%s{'id':'g%d','max_mw':100,'price':300,'no_load_cost':500}",
                             units, u > 0 ? "," : "", u);
    const Market *market = market_with(
        *state, "'areas':[{'id':'A','forecast':{'load_mw':80},'bid':{'units':[%s]}}]", units);
    Problems problems = {.arena = *state};
    const Result *easy = clear_market(*state, market, &(ClearingOptions){.gap = 0.5}, &problems);
    const Result *hard = clear_market(*state, market, &(ClearingOptions){.gap = 1e-9}, &problems);
    assert_string_equal(warning_text(easy, "gap_not_reached"), "");
    assert_mentions(warning_text(hard, "gap_not_reached"), "was asked for");
    assert_true(hard->cost <= easy->cost);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(splitting_an_offer_changes_nothing),
        ARENA_TEST(an_unconnected_area_changes_nothing),
        ARENA_TEST(an_offer_above_every_price_changes_nothing),
        ARENA_TEST(with_a_held_line_none_of_these_moves_a_hull_price),
        ARENA_TEST(the_central_method_finds_the_same_hull_prices),
        ARENA_TEST(a_sliver_is_served_from_afar),
        ARENA_TEST(an_area_that_spills_can_still_make_what_its_contracts_reserve),
        ARENA_TEST(a_gap_that_cannot_be_proven_is_said),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
