/* The parts are drawn last, so the rest of a market is the same with them and without. */
#include <stddef.h>

#include "base/numbers.h"
#include "draft.h"

typedef void ItemDrawer(Draft *draft, const Province *province, json_t *item);

static double number_at(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static json_t *bid_list(const json_t *area, const char *key)
{
    return json_object_get(json_object_get(area, "bid"), key);
}

static void for_each_area(Draft *draft, json_t *document, ItemDrawer *drawer)
{
    for (int p = 0; p < draft->province_count; p++) {
        if (!draft->provinces[p].empty)
            drawer(draft, &draft->provinces[p],
                   json_array_get(json_object_get(document, "areas"), p));
    }
}

static json_t *rules_of(json_t *document)
{
    if (json_object_get(document, "rules") == NULL)
        json_object_set_new(document, "rules", json_object());
    return json_object_get(document, "rules");
}

static void draw_area_reserve(Draft *draft, const Province *province, json_t *area)
{
    if (!rarely(draft, 0.25))
        set_number(area, "reserve_share", draw(draft, 0.02, draft->varied ? 0.15 : 0.05));
    if (rarely(draft, 0.3)) {
        double mw = province->size_mw * draw(draft, 0.02, 0.15);
        json_object_set_new(json_object_get(area, "forecast"), "reserve_mw",
                            series_with_spell(draft, 0, mw));
    }
}

static void draw_reserve(Draft *draft, json_t *document)
{
    for_each_area(draft, document, draw_area_reserve);
    if (rarely(draft, 0.3))
        set_number(rules_of(document), "reserve_shortfall_price", draw(draft, 50, 3000));
}

/* A store can always reach its final level from its own charge in a few hours. */
static json_t *draw_store(Draft *draft, const Province *province, int index)
{
    json_t *store = new_item("store", index);
    double mw = province->size_mw * draw(draft, 0.02, draft->varied ? 0.2 : 0.06);
    double energy_mwh = mw * draw(draft, 1, 8);
    set_number(store, "charge_mw", mw);
    set_number(store, "discharge_mw", rarely(draft, 0.3) ? mw * draw(draft, 0.5, 1.5) : mw);
    set_number(store, "energy_mwh", energy_mwh);
    set_number(store, "efficiency", rarely(draft, 0.2) ? 1 : draw(draft, 0.7, 0.92));
    set_number(store, "initial_mwh", energy_mwh * draw(draft, 0, 0.8));
    if (rarely(draft, 0.3))
        set_number(store, "final_mwh", energy_mwh * draw(draft, 0, 0.8));
    set_number(store, "price", rarely(draft, 0.3) ? 0 : draw(draft, 2, 30));
    return store;
}

static void draw_area_storage(Draft *draft, const Province *province, json_t *area)
{
    json_t *stores = json_array();
    for (int s = 0; s < 2 && chance(draft, s == 0 ? 0.75 : 0.2); s++)
        json_array_append_new(stores, draw_store(draft, province, s));
    json_object_set_new(json_object_get(area, "bid"), "storage", stores);
}

static void draw_storage(Draft *draft, json_t *document)
{
    for_each_area(draft, document, draw_area_storage);
}

static void draw_area_reservoir(Draft *draft, const Province *province, json_t *area)
{
    if (!chance(draft, 0.75))
        return;
    json_t *offer = json_pack("{ss}", "id", "dam");
    double mw = province->size_mw * draw(draft, 0.04, 0.2);
    set_number(offer, "mw", mw);
    set_number(offer, "price", 40);
    set_number(offer, "max_mwh", mw * draw(draft, 2, 14));
    if (rarely(draft, 0.25))
        json_object_set_new(offer, "green", json_true());
    json_array_append_new(bid_list(area, "sell"), offer);
}

static void draw_reservoirs(Draft *draft, json_t *document)
{
    for_each_area(draft, document, draw_area_reservoir);
}

static void draw_unit_cold_starts(Draft *draft, json_t *unit)
{
    json_t *cold_starts = json_array();
    double after_hours = number_at(unit, "min_down_hours");
    double cost = number_at(unit, "start_cost");
    for (int k = 0; k < 3 && chance(draft, k == 0 ? 0.85 : 0.4); k++) {
        after_hours += draw(draft, 0.5, 6);
        cost *= draw(draft, 1.1, 1.7);
        json_t *cold_start = json_object();
        set_number(cold_start, "after_hours", after_hours);
        set_number(cold_start, "cost", cost);
        json_array_append_new(cold_starts, cold_start);
    }
    json_object_set_new(unit, "cold_starts", cold_starts);
}

static void draw_area_cold_starts(Draft *draft, const Province *province, json_t *area)
{
    static const char *const LIMITS[] = {"start_mw", "stop_mw"};
    for (int u = 0; u < province->unit_count; u++) {
        json_t *unit = json_array_get(bid_list(area, "units"), u);
        if (number_at(unit, "start_cost") == 0)
            continue;
        draw_unit_cold_starts(draft, unit);
        for (int k = 0; k < COUNT_OF(LIMITS); k++) {
            if (chance(draft, 0.4))
                set_number(unit, LIMITS[k],
                           draw(draft, number_at(unit, "min_mw"), number_at(unit, "max_mw")));
        }
    }
}

static void draw_cold_starts(Draft *draft, json_t *document)
{
    for_each_area(draft, document, draw_area_cold_starts);
}

static json_t *opposite_line(Draft *draft, const json_t *line, int index)
{
    static const char *const SHARED[] = {"max_mw", "loss", "tariff"};
    json_t *opposite = new_item("L", index);
    json_object_set(opposite, "from", json_object_get(line, "to"));
    json_object_set(opposite, "to", json_object_get(line, "from"));
    for (int k = 0; k < COUNT_OF(SHARED); k++)
        json_object_set(opposite, SHARED[k], json_object_get(line, SHARED[k]));
    if (json_object_get(line, "ramp_mw_per_hour") != NULL && rarely(draft, 0.3))
        json_object_set(opposite, "ramp_mw_per_hour", json_object_get(line, "ramp_mw_per_hour"));
    return opposite;
}

/* A held line is a direct-current link, which seldom turns. */
static void draw_two_way_ties(Draft *draft, json_t *document)
{
    json_t *lines = json_object_get(document, "lines");
    size_t one_way_count = json_array_size(lines);
    for (size_t l = 0; l < one_way_count; l++) {
        const json_t *line = json_array_get(lines, l);
        if (number_at(line, "hold_hours") > 0 ? rarely(draft, 0.2) : chance(draft, 0.8))
            json_array_append_new(lines, opposite_line(draft, line, (int)json_array_size(lines)));
    }
}

static double widest_mw(const json_t *line)
{
    const json_t *limit = json_object_get(line, "max_mw");
    double mw = json_number_value(limit);
    for (size_t t = 0; t < json_array_size(limit); t++)
        mw = larger(mw, json_number_value(json_array_get(limit, t)));
    return mw;
}

static json_t *draw_corridor(Draft *draft, const json_t *lines, size_t first_line, int index)
{
    json_t *corridor = new_item("C", index);
    json_t *factors = json_object();
    size_t end = first_line + 2 + rng_below(&draft->rng, 2);
    double full_mw = 0;
    for (size_t l = first_line; l < end && l < json_array_size(lines); l++) {
        const json_t *line = json_array_get(lines, l);
        double factor = rarely(draft, 0.4) ? draw(draft, 0.2, 1) : 1;
        factor *= l > first_line && rarely(draft, 0.15) ? -1 : 1;
        set_number(factors, json_string_value(json_object_get(line, "id")), factor);
        full_mw += larger(factor, 0) * widest_mw(line);
    }
    json_object_set_new(corridor, "lines", factors);
    double max_mw = full_mw * draw(draft, draft->varied ? 0.25 : 0.55, 0.85);
    if (rarely(draft, 0.3))
        json_object_set_new(corridor, "max_mw", series_with_spell(draft, max_mw, max_mw / 2));
    else
        set_number(corridor, "max_mw", max_mw);
    return corridor;
}

/* Lines that follow each other in the list mostly meet at a province. */
static void draw_corridors(Draft *draft, json_t *document)
{
    const json_t *lines = json_object_get(document, "lines");
    json_t *corridors = json_array();
    for (size_t l = 0; l < json_array_size(lines); l += 2 + rng_below(&draft->rng, 6))
        json_array_append_new(corridors,
                              draw_corridor(draft, lines, l, (int)json_array_size(corridors)));
    json_object_set_new(document, "corridors", corridors);
}

static const struct {
    const char *name;
    void (*drawer)(Draft *draft, json_t *document);
    const char *rule, *setting; /* for a part that is only a rule; no setting means true */
} PARTS[PARTS_COUNT] = {
    [PARTS_NONE] = {.name = "none"},
    [PARTS_MIXED] = {.name = "mixed"},
    [PARTS_ALL] = {.name = "all"},
    [PARTS_RESERVE] = {"reserve", .drawer = draw_reserve},
    [PARTS_STORAGE] = {"storage", .drawer = draw_storage},
    [PARTS_RESERVOIRS] = {"reservoirs", .drawer = draw_reservoirs},
    [PARTS_COLD_STARTS] = {"cold-starts", .drawer = draw_cold_starts},
    [PARTS_TWO_WAY_TIES] = {"two-way-ties", .drawer = draw_two_way_ties},
    [PARTS_CORRIDORS] = {"corridors", .drawer = draw_corridors},
    [PARTS_CERTIFICATE_TRANSIT] = {"certificate-transit", .rule = "certificate_transit"},
    [PARTS_LOOK_AHEAD] = {"look-ahead", .rule = "look_ahead"},
    [PARTS_HULL_PRICING] = {"hull-pricing", .rule = "pricing", .setting = "convex_hull"},
};

const char *parts_name(Parts parts)
{
    return PARTS[parts].name;
}

void draw_parts(Draft *draft, Parts parts, json_t *document)
{
    for (Parts part = PARTS_ALL + 1; part < PARTS_COUNT; part++) {
        if (parts == PARTS_MIXED ? !chance(draft, 0.5) : parts != PARTS_ALL && parts != part)
            continue;
        if (PARTS[part].drawer != NULL)
            PARTS[part].drawer(draft, document);
        else
            json_object_set_new(rules_of(document), PARTS[part].rule,
                                PARTS[part].setting != NULL ? json_string(PARTS[part].setting)
                                                            : json_true());
    }
}
