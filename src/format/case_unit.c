#include <math.h>

#include "base/numbers.h"
#include "case_reader.h"
#include "format/input_limits.h"

static const Range COST = {0, 1e10};
static const Range SIGNED_COST = {-1e10, 1e10};
/* A result's rounding may leave yesterday's output just outside the unit's limits. */
static const double ROUNDING_MW = 0.001;

static const Field UNIT_FIELDS[] = {
    {FIELD(Unit, id, FIELD_ID), .required = true},
    {FIELD(Unit, min_mw, FIELD_NUMBER), .range = &POWER_MW},
    {FIELD(Unit, max_mw, FIELD_NUMBER), .range = &POWER_MW, .required = true},
    {.name = "price"},
    {.name = "steps"},
    {FIELD(Unit, no_load_cost, FIELD_NUMBER), .range = &SIGNED_COST},
    {FIELD(Unit, start_cost, FIELD_NUMBER), .range = &COST},
    {.name = "cold_starts"},
    {FIELD(Unit, start_mw, FIELD_NUMBER), .range = &POWER_MW},
    {FIELD(Unit, stop_mw, FIELD_NUMBER), .range = &POWER_MW},
    {FIELD(Unit, ramp_up_mw_per_hour, FIELD_NUMBER), .range = &RAMP_MW_PER_HOUR,
     .absent = INFINITY},
    {FIELD(Unit, ramp_down_mw_per_hour, FIELD_NUMBER), .range = &RAMP_MW_PER_HOUR,
     .absent = INFINITY},
    {FIELD(Unit, min_up_hours, FIELD_NUMBER), .range = &HOURS},
    {FIELD(Unit, min_down_hours, FIELD_NUMBER), .range = &HOURS},
    {FIELD(Unit, must_run, FIELD_FLAG)},
    {FIELD(Unit, available_mw, FIELD_SERIES), .range = &POWER_MW, .absent = INFINITY},
    {.name = "initial"},
    {0},
};

static const Field STEP_FIELDS[] = {
    {FIELD(CostStep, to_mw, FIELD_NUMBER), .range = &POWER_MW, .required = true},
    {FIELD(CostStep, price, FIELD_NUMBER), .range = &SIGNED_PRICE, .required = true},
    {0},
};

static const Field COLD_START_FIELDS[] = {
    {FIELD(ColdStart, after_hours, FIELD_NUMBER), .range = &HOURS, .required = true},
    {FIELD(ColdStart, cost, FIELD_NUMBER), .range = &COST, .required = true},
    {0},
};

static const Field INITIAL_FIELDS[] = {
    {FIELD(UnitState, on, FIELD_FLAG), .required = true},
    {FIELD(UnitState, mw, FIELD_NUMBER), .range = &POWER_MW},
    {FIELD(UnitState, hours, FIELD_NUMBER), .range = &HOURS, .absent = INFINITY},
    {0},
};

static void read_step(CaseReader *reader, const Node *node, CostStep before, CostStep *step)
{
    fields_read(&reader->fields, node, STEP_FIELDS, step);
    Node price = node_member(node, "price");
    if (!isnan(step->price))
        case_check_price(reader, &price, &reader->market->rules.energy_price_limits);
    if (step->to_mw <= before.to_mw)
        field_problem(&reader->fields, node, "to_mw",
                      "is %.12g, but must be above the previous step's %.12g", step->to_mw,
                      before.to_mw);
    if (step->price < before.price)
        field_problem(&reader->fields, node, "price",
                      "step prices must never fall, but %.12g follows %.12g", step->price,
                      before.price);
}

static void read_steps(CaseReader *reader, const Node *list, Unit *unit)
{
    unit->step_count = field_list_length(&reader->fields, list, UNIT_STEPS_MAX);
    unit->steps = ARENA_ARRAY(reader->fields.arena, CostStep, unit->step_count);
    if (json_is_array(list->json) && json_array_size(list->json) == 0)
        field_problem(&reader->fields, list, NULL, "must have at least one step");
    if (unit->step_count == 0)
        return;
    Node item = {0};
    for (int s = 0; s < unit->step_count; s++) {
        item = node_item(list, s);
        read_step(reader, &item, s > 0 ? unit->steps[s - 1] : (CostStep){NAN, NAN},
                  &unit->steps[s]);
    }
    double end_mw = unit->steps[unit->step_count - 1].to_mw;
    if (fabs(end_mw - unit->max_mw) > 1e-6)
        field_problem(&reader->fields, &item, "to_mw",
                      "is %.12g, but the last step must end at max_mw, %.12g", end_mw,
                      unit->max_mw);
    for (int s = 0; s < unit->step_count; s++)
        if (s == unit->step_count - 1 || unit->steps[s].to_mw > unit->max_mw)
            unit->steps[s].to_mw = unit->max_mw;
}

static void read_costs(CaseReader *reader, const Node *node, Unit *unit)
{
    Node price = node_member(node, "price");
    Node steps = node_member(node, "steps");
    if (price.json == NULL && steps.json == NULL)
        field_problem(&reader->fields, &price, NULL, "is required, unless the unit has steps");
    if (price.json != NULL && steps.json != NULL)
        field_problem(&reader->fields, &price, NULL, "cannot be given as well as steps");
    if (price.json == NULL || steps.json != NULL) {
        read_steps(reader, &steps, unit);
        return;
    }
    CostStep step = {unit->max_mw, field_number(&reader->fields, &price, &SIGNED_PRICE)};
    if (!isnan(step.price))
        case_check_price(reader, &price, &reader->market->rules.energy_price_limits);
    unit->step_count = 1;
    unit->steps = arena_copy(reader->fields.arena, &step, 1, sizeof step);
}

static void read_cold_starts(CaseReader *reader, const Node *node, Unit *unit)
{
    Node list = node_member(node, "cold_starts");
    unit->cold_start_count = field_list_length(&reader->fields, &list, UNIT_COLD_STARTS_MAX);
    unit->cold_starts = ARENA_ARRAY(reader->fields.arena, ColdStart, unit->cold_start_count);
    ColdStart before = {NAN, unit->start_cost};
    for (int k = 0; k < unit->cold_start_count; k++) {
        ColdStart *start = &unit->cold_starts[k];
        Node item = node_item(&list, k);
        fields_read(&reader->fields, &item, COLD_START_FIELDS, start);
        if (start->after_hours <= before.after_hours)
            field_problem(&reader->fields, &item, "after_hours",
                          "is %.12g, but must be above the previous entry's %.12g",
                          start->after_hours, before.after_hours);
        if (start->cost < before.cost)
            field_problem(&reader->fields, &item, "cost",
                          "start costs must never fall with time off, but %.12g follows %s%.12g",
                          start->cost, k == 0 ? "the start_cost of " : "", before.cost);
        before = *start;
    }
}

/* Checks start_mw or stop_mw; true if it was given. */
static bool settle_edge(CaseReader *reader, const Node *node, const char *key, const Unit *unit,
                        double *mw)
{
    if (json_object_get(node->json, key) == NULL)
        return false;
    if (*mw < unit->min_mw)
        field_problem(&reader->fields, node, key, "is %.12g, below min_mw, %.12g", *mw,
                      unit->min_mw);
    *mw = smaller(*mw, unit->max_mw);
    return true;
}

static void check_running_output(CaseReader *reader, const Node *mw, const Unit *unit)
{
    bool ramps = isfinite(unit->ramp_up_mw_per_hour) || isfinite(unit->ramp_down_mw_per_hour);
    bool outside = unit->initial.mw < unit->min_mw - ROUNDING_MW ||
                   unit->initial.mw > unit->max_mw + ROUNDING_MW;
    if (mw->json == NULL && ramps)
        field_problem(&reader->fields, mw, NULL, "is required of a running unit that has a ramp");
    else if (mw->json != NULL && outside)
        field_problem(&reader->fields, mw, NULL,
                      "is %.12g, but this unit runs between %.12g and %.12g MW", unit->initial.mw,
                      unit->min_mw, unit->max_mw);
}

static void read_initial(CaseReader *reader, const Node *parent, Unit *unit)
{
    UnitState *state = &unit->initial;
    Node node = node_member(parent, "initial");
    Node mw = node_member(&node, "mw");
    state->given = fields_read(&reader->fields, &node, INITIAL_FIELDS, state);
    if (state->on) {
        check_running_output(reader, &mw, unit);
        state->mw = clamp(state->mw, unit->min_mw, unit->max_mw);
    } else if (state->mw > 0 && json_is_false(json_object_get(node.json, "on"))) {
        field_problem(&reader->fields, &mw, NULL, "is %.12g, but must be 0 for a unit that is off",
                      state->mw);
    }
}

void case_read_unit(CaseReader *reader, const Node *node, Unit *unit)
{
    if (!fields_read(&reader->fields, node, UNIT_FIELDS, unit))
        return;
    if (unit->min_mw > unit->max_mw)
        field_problem(&reader->fields, node, "min_mw", "is %.12g, above max_mw, %.12g",
                      unit->min_mw, unit->max_mw);
    read_costs(reader, node, unit);
    read_cold_starts(reader, node, unit);
    unit->has_start_mw = settle_edge(reader, node, "start_mw", unit, &unit->start_mw);
    unit->has_stop_mw = settle_edge(reader, node, "stop_mw", unit, &unit->stop_mw);
    read_initial(reader, node, unit);
    for (int t = 0; t < reader->market->period_count; t++)
        unit->available_mw[t] = smaller(unit->available_mw[t], unit->max_mw);
}
