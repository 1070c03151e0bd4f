/* Renaming and reordering a case must leave the same numbers in the same places. */
#include "base/rng.h"
#include "format/text_buffer.h"
#include "support/markets.h"

enum { TRIALS = 300, ITEMS_MAX = 12 };

/* Two generators with the same seed for `content` describe the same market. */
typedef struct {
    Arena *arena;
    Rng content, naming;
} Maker;

typedef struct {
    const char *of[ITEMS_MAX];
} Names;

static Names new_names(Maker *maker)
{
    Names names;
    for (int i = 0; i < ITEMS_MAX; i++)
        names.of[i] = arena_printf(maker->arena, "%d-%d", rng_below(&maker->naming, 1000), i);
    return names;
}

static void insert_anywhere(Maker *maker, json_t *list, json_t *item)
{
    json_array_insert_new(list, rng_below(&maker->naming, (int)json_array_size(list) + 1), item);
}

/* Mostly 1, so that many items are alike. */
static int rarely_other(Maker *maker)
{
    return 1 + (rng_below(&maker->content, 12) == 0);
}

static json_t *new_area(Maker *maker, const char *id)
{
    Names names = new_names(maker);
    json_t *units = json_array();
    for (int u = 0; u < 3; u++)
        insert_anywhere(
            maker, units,
            json_pack("{ss si si}", "id", names.of[u], "max_mw", 10 + u / 2, "price", 1));
    json_t *security = json_array();
    for (int s = 0; s < 2; s++)
        insert_anywhere(maker, security,
                        json_pack("{ss si s{si}}", "id", names.of[s], "limit_mw", 5, "units",
                                  names.of[s], s + 1));
    return json_pack("{ss so s{si} s{so}}", "id", id, "security", security, "forecast", "load_mw",
                     rarely_other(maker), "bid", "units", units);
}

/* Rings, chains and separate pairs, in which only the network tells alike areas apart. */
static json_t *new_case(Maker *maker)
{
    Names area_names = new_names(maker);
    Names line_names = new_names(maker);
    int count = 5 + rng_below(&maker->content, ITEMS_MAX - 4);
    int stride = 1 + rng_below(&maker->content, 2);
    int line_count = count - rng_below(&maker->content, 2);
    json_t *areas = json_array();
    json_t *lines = json_array();
    json_t *contracts = json_array();
    for (int a = 0; a < count; a++)
        insert_anywhere(maker, areas, new_area(maker, area_names.of[a]));
    for (int l = 0; l < line_count; l += stride) {
        insert_anywhere(maker, lines,
                        json_pack("{ss ss ss si}", "id", line_names.of[l], "from", area_names.of[l],
                                  "to", area_names.of[(l + 1) % count], "max_mw",
                                  rarely_other(maker)));
        insert_anywhere(maker, contracts,
                        json_pack("{ss ss ss si}", "id", area_names.of[l], "line", line_names.of[l],
                                  "month", "2026-07", "energy_mwh", rarely_other(maker)));
    }
    json_t *corridors = json_array();
    for (int l = 0; l < 2 * stride; l += stride)
        insert_anywhere(maker, corridors,
                        json_pack("{ss si s{si si}}", "id", area_names.of[l], "max_mw", 1, "lines",
                                  line_names.of[l], rarely_other(maker),
                                  line_names.of[l == 0 ? stride : 0], -1));
    return json_pack("{ss so so so so}", "date", "2026-07-02", "areas", areas, "lines", lines,
                     "contracts", contracts, "corridors", corridors);
}

static const char *numbers_of(Arena *arena, uint64_t content_seed, uint64_t naming_seed)
{
    const Market *market =
        market_of(arena, new_case(&(Maker){arena, {content_seed}, {naming_seed}}));
    TextBuffer text = {.arena = arena};
    for (const Area *area = market->areas; area < market->areas + market->area_count; area++)
        for (int u = 0; u < area->unit_count; u++)
            text_buffer_add(&text,
                            arena_printf(arena, "%g %g %g %g\n", area->load_mw[0],
                                         area->units[u].max_mw, area->security[0].unit_factors[u],
                                         area->security[1].unit_factors[u]));
    for (int l = 0; l < market->line_count; l++)
        text_buffer_add(&text,
                        arena_printf(arena, "%d>%d %g; %d %g\n", market->lines[l].from,
                                     market->lines[l].to, market->lines[l].max_mw[0],
                                     market->contracts[l].line, market->contracts[l].energy_mwh));
    for (int c = 0; c < market->corridor_count; c++)
        for (const CorridorTerm *term = market->corridors[c].terms;
             term < market->corridors[c].terms + 2; term++)
            text_buffer_add(&text, arena_printf(arena, "%g x %d\n", term->factor, term->line));
    return text.bytes;
}

static void names_and_order_change_no_number(void **state)
{
    for (uint64_t seed = 0; seed < TRIALS; seed++)
        assert_string_equal(numbers_of(*state, seed, seed),
                            numbers_of(*state, seed, seed + TRIALS));
    assert_string_not_equal(numbers_of(*state, 1, 0), numbers_of(*state, 3, 0));
}

static void units_that_differ_only_in_history_are_alike_and_neighbours(void **state)
{
    const char *units = "{'id': 'other', 'max_mw': 9, 'price': 1}";
    for (int hours = 1; hours <= 20; hours++)
        units = arena_printf(*state,
                             "%s, {'id': '%d', 'max_mw': 9, 'price': 1, 'min_down_hours': 3,"
                             " 'cold_starts': [{'after_hours': 6, 'cost': 5}],"
                             " 'initial': {'on': false, 'hours': %d}}",
                             units, hours, hours);
    const Market *market = market_with(
        *state, "'areas': [{'id': 'A', 'forecast': {'load_mw': 0}, 'bid': {'units': [%s]}}]",
        units);
    int kinds = 1;
    for (const Unit *unit = market->areas->units; unit < market->areas->units + 20; unit++)
        kinds += !units_alike(market, unit, unit + 1);
    assert_int_equal(kinds, 1 + 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(units_that_differ_only_in_history_are_alike_and_neighbours),
        ARENA_TEST(names_and_order_change_no_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
