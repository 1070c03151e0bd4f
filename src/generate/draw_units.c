#include "base/numbers.h"
#include "draft.h"

typedef struct {
    double max_mw, min_share;
    double heat_rate; /* against the province's fuel price */
    double ramp_share_per_hour, min_hours, start_cost_per_mw;
} Design;

static const Design DESIGNS[] = {
    {1000, 0.40, 0.92, 0.5, 8, 500}, {660, 0.40, 0.97, 0.6, 8, 500}, {600, 0.45, 1.00, 0.6, 8, 500},
    {350, 0.45, 1.04, 0.6, 6, 450},  {300, 0.50, 1.08, 0.6, 6, 450}, {300, 0.40, 1.06, 0.6, 6, 450},
    {150, 0.50, 1.18, 0.7, 4, 400},  {50, 0.40, 1.30, 0.8, 4, 400},  {200, 0.25, 1.60, 2.0, 1, 120},
};

static Design draw_design(Draft *draft)
{
    Design design = DESIGNS[rng_below(&draft->rng, COUNT_OF(DESIGNS))];
    design.heat_rate *=
        draft->has[SHAPE_NEAR_TIES] ? 1 / design.heat_rate : draw(draft, 0.97, 1.03);
    if (rarely(draft, 0.25))
        design.ramp_share_per_hour = draw(draft, 0.05, 0.4);
    if (rarely(draft, 0.15))
        design.min_hours = draw(draft, 0, 5);
    return design;
}

static json_t *cost_steps(const Design *design, double price)
{
    static const double ENDS[] = {0.6, 0.8, 1};
    static const double PRICES[] = {0.96, 1, 1.07};
    json_t *steps = json_array();
    for (int s = 0; s < COUNT_OF(ENDS); s++) {
        json_t *step = json_object();
        set_number(step, "to_mw", ENDS[s] * design->max_mw);
        set_number(step, "price", PRICES[s] * price);
        json_array_append_new(steps, step);
    }
    return steps;
}

static json_t *draw_initial_state(Draft *draft, const Design *design)
{
    bool on = chance(draft, design->heat_rate < 1.1 ? 0.8 : 0.3);
    json_t *state = json_pack("{sb}", "on", on);
    set_number(state, "mw", on ? design->max_mw * draw(draft, design->min_share, 1) : 0);
    set_number(state, "hours", 1 + rng_below(&draft->rng, 24));
    return state;
}

static void add_commitment(Draft *draft, const Design *design, double price, json_t *unit)
{
    set_number(unit, "min_mw", design->min_share * design->max_mw);
    set_number(unit, "no_load_cost", 0.05 * price * design->max_mw);
    set_number(unit, "start_cost", design->start_cost_per_mw * design->max_mw);
    set_number(unit, "min_up_hours", design->min_hours);
    set_number(unit, "min_down_hours", design->min_hours);
    if (rarely(draft, 0.5))
        json_object_set_new(unit, "initial", draw_initial_state(draft, design));
}

/* A must-run unit gets no outage: the rules do not say whether it then returns early. */
static void add_obligations(Draft *draft, const Design *design, json_t *unit)
{
    bool glut = draft->has[SHAPE_SURPLUS] || draft->has[SHAPE_NEGATIVE_PRICES];
    if (rarely(draft, glut ? 0.5 : 0.08)) {
        json_object_set_new(unit, "must_run", json_true());
    } else if (chance(draft, draft->has[SHAPE_OUTAGES] ? 0.6 : 0.02)) {
        double left = chance(draft, 0.6) ? 0 : draw(draft, 0.2, 0.9);
        json_object_set_new(unit, "available_mw",
                            series_with_spell(draft, design->max_mw, left * design->max_mw));
    }
}

static json_t *draw_unit(Draft *draft, const Province *province, int index)
{
    Design design = draw_design(draft);
    double price = province->fuel_price * design.heat_rate;
    if (draft->has[SHAPE_NEAR_TIES])
        price += 0.01 * rng_below(&draft->rng, 3);
    json_t *unit = new_item("g", index);
    set_number(unit, "max_mw", design.max_mw);
    if (rarely(draft, 0.25))
        set_number(unit, "price", price);
    else
        json_object_set_new(unit, "steps", cost_steps(&design, price));
    if (!rarely(draft, 0.2)) {
        set_number(unit, "ramp_up_mw_per_hour", design.ramp_share_per_hour * design.max_mw);
        set_number(unit, "ramp_down_mw_per_hour",
                   design.ramp_share_per_hour * design.max_mw * (rarely(draft, 0.3) ? 1.5 : 1));
    }
    if (!rarely(draft, 0.2))
        add_commitment(draft, &design, price, unit);
    add_obligations(draft, &design, unit);
    return unit;
}

json_t *draw_units(Draft *draft, const Province *province, double *capacity_mw)
{
    json_t *units = json_array();
    *capacity_mw = 0;
    for (int u = 0; u < province->unit_count; u++) {
        json_t *unit = draw_unit(draft, province, u);
        *capacity_mw += json_number_value(json_object_get(unit, "max_mw"));
        json_array_append_new(units, unit);
    }
    return units;
}
