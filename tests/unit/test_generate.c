#include "base/numbers.h"
#include "support/markets.h"

static void every_shape_and_size_is_a_valid_case(void **state)
{
    (void)state;
    for (int seed = 0; seed < 300; seed++) {
        Arena *arena = arena_new();
        Recipe recipe = {seed, (Shape)(seed % SHAPE_COUNT), 1 + seed % 7, seed % 23,
                         15 << seed % 3};
        const Market *market =
            market_of(arena, generate_case_with(&recipe, (Parts)(seed / 2 % PARTS_COUNT)));
        int unit_count = 0;
        for (int a = 0; a < market->area_count; a++)
            unit_count += market->areas[a].unit_count;
        assert_int_equal(unit_count, recipe.unit_count);
        assert_int_equal(market->area_count, recipe.area_count);
        assert_int_equal(market->period_count, 1440 / recipe.period_minutes);
        assert_true(market->line_count >= market->area_count - 1);
        arena_free(arena);
    }
}

static void the_seed_alone_decides_the_market(void **state)
{
    (void)state;
    json_t *cases[3];
    for (int i = 0; i < 3; i++)
        cases[i] = generate_case(&(Recipe){i / 2, SHAPE_MIXED, 4, 12, 60});
    assert_true(json_equal(cases[0], cases[1]));
    assert_false(json_equal(cases[0], cases[2]));
    for (int i = 0; i < 3; i++)
        json_decref(cases[i]);
}

static void shorter_periods_draw_the_same_day(void **state)
{
    const Market *hourly =
        market_of(*state, generate_case(&(Recipe){9, SHAPE_REALISTIC, 3, 30, 60}));
    const Market *fine = market_of(*state, generate_case(&(Recipe){9, SHAPE_REALISTIC, 3, 30, 15}));
    for (int hour = 0; hour < 24; hour++)
        ASSERT_NEAR(fine->areas[area_index(fine, "P3")].load_mw[4 * hour],
                    hourly->areas[area_index(hourly, "P3")].load_mw[hour], 0);
}

/* The range of the first area's shadow energy price over a few small markets. */
static Range prices_of(Arena *arena, Shape shape)
{
    Range prices = {0, 0};
    for (int seed = 0; seed < 3; seed++) {
        const Market *market = market_of(arena, generate_case(&(Recipe){seed, shape, 1, 2, 60}));
        const double *price =
            cleared_by(arena, market, METHOD_CENTRAL)->areas[0].shadow_energy_price;
        for (int t = 0; t < 24; t++)
            prices = (Range){smaller(prices.low, price[t]), larger(prices.high, price[t])};
    }
    return prices;
}

static void shapes_do_what_they_name(void **state)
{
    assert_true(prices_of(*state, SHAPE_SCARCITY).high >= 10000);
    assert_true(prices_of(*state, SHAPE_NEGATIVE_PRICES).low < -100);
}

static void parts_are_added_to_the_same_market(void **state)
{
    Recipe recipe = {5, SHAPE_REALISTIC, 4, 12, 60};
    const Market *plain = market_of(*state, generate_case(&recipe));
    const Market *full = market_of(*state, generate_case_with(&recipe, PARTS_ALL));
    int store_count = 0, reservoir_count = 0, cold_start_count = 0;
    for (const Area *area = full->areas; area < full->areas + full->area_count; area++) {
        assert_memory_equal(area->load_mw, plain->areas[area_index(plain, area->id)].load_mw,
                            24 * sizeof(double));
        assert_true(area->reserve_share > 0);
        store_count += area->storage_count;
        for (int s = 0; s < area->sell_count; s++)
            reservoir_count += area->sell[s].has_max_mwh;
        for (int u = 0; u < area->unit_count; u++)
            cold_start_count += area->units[u].cold_start_count;
    }
    assert_true(store_count > 0 && reservoir_count > 0 && cold_start_count > 0);
    assert_true(full->line_count > plain->line_count && full->corridor_count > 0);
    assert_true(full->rules.certificate_transit && full->rules.look_ahead);
    assert_int_equal(full->rules.pricing, PRICING_CONVEX_HULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_shape_and_size_is_a_valid_case),
        cmocka_unit_test(the_seed_alone_decides_the_market),
        ARENA_TEST(shorter_periods_draw_the_same_day),
        ARENA_TEST(parts_are_added_to_the_same_market),
        ARENA_TEST(shapes_do_what_they_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
