#include "generate/generate.h"

#include <math.h>

#include "base/arena.h"
#include "draft.h"

static const double MEAN_UNIT_MW = 400;

static const char *const SHAPE_NAMES[SHAPE_COUNT] = {[SHAPE_REALISTIC] = "realistic",
                                                     [SHAPE_MIXED] = "mixed",
                                                     [SHAPE_SCARCITY] = "scarcity",
                                                     [SHAPE_SURPLUS] = "surplus",
                                                     [SHAPE_NEGATIVE_PRICES] = "negative-prices",
                                                     [SHAPE_CONGESTION] = "congestion",
                                                     [SHAPE_HOLDS] = "holds",
                                                     [SHAPE_OUTAGES] = "outages",
                                                     [SHAPE_TRANSIT] = "transit",
                                                     [SHAPE_NEAR_TIES] = "near-ties"};

const char *shape_name(Shape shape)
{
    return SHAPE_NAMES[shape];
}

/* Returns the province's weight in the sharing out of units. */
static double draw_province(Draft *draft, int index)
{
    Province *province = &draft->provinces[index];
    bool inner = index > 0 && index + 1 < draft->province_count;
    province->empty = draft->has[SHAPE_TRANSIT] && inner && chance(draft, 0.4);
    province->fuel_price = draft->has[SHAPE_NEAR_TIES] ? 350 : draw(draft, 240, 460);
    if (draft->has[SHAPE_TRANSIT] && !draft->has[SHAPE_NEAR_TIES])
        province->fuel_price = 200 + 400.0 * index / draft->province_count;
    return province->empty ? 0 : draw(draft, 0.4, 1.6);
}

static void draw_provinces(Arena *scratch, Draft *draft, int unit_count)
{
    double *weight_so_far = ARENA_ARRAY(scratch, double, draft->province_count + 1);
    for (int p = 0; p < draft->province_count; p++)
        weight_so_far[p + 1] = weight_so_far[p] + draw_province(draft, p);
    double units_per_weight = unit_count / weight_so_far[draft->province_count];
    for (int p = 0; p < draft->province_count; p++) {
        Province *province = &draft->provinces[p];
        province->unit_count = (int)(lround(weight_so_far[p + 1] * units_per_weight) -
                                     lround(weight_so_far[p] * units_per_weight));
        province->size_mw = MEAN_UNIT_MW * (province->unit_count > 0 ? province->unit_count : 1);
    }
}

json_t *generate_case_with(const Recipe *recipe, Parts parts)
{
    Arena *scratch = arena_new();
    Draft draft = {.rng = {recipe->seed},
                   .varied = recipe->shape != SHAPE_REALISTIC,
                   .period_count = HOURS * 60 / recipe->period_minutes,
                   .province_count = recipe->area_count,
                   .provinces = ARENA_ARRAY(scratch, Province, recipe->area_count)};
    draft.has[recipe->shape] = true;
    for (int shape = SHAPE_MIXED + 1; recipe->shape == SHAPE_MIXED && shape < SHAPE_COUNT; shape++)
        draft.has[shape] = chance(&draft, 0.25);
    json_t *document =
        json_pack("{ss si}", "date", "2026-06-21", "period_minutes", recipe->period_minutes);
    if (draft.has[SHAPE_NEGATIVE_PRICES])
        json_object_set_new(document, "rules",
                            json_pack("{s[ii]}", "energy_price_limits", -500, 3000));
    draw_provinces(scratch, &draft, recipe->unit_count);
    draw_network(&draft, document);
    json_t *areas = json_array();
    for (int p = 0; p < draft.province_count; p++)
        json_array_append_new(areas, draw_area(&draft, p));
    json_object_set_new(document, "areas", areas);
    draw_parts(&draft, parts, document);
    arena_free(scratch);
    return document;
}

json_t *generate_case(const Recipe *recipe)
{
    return generate_case_with(recipe, PARTS_NONE);
}
