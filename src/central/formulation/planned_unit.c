/* Units whose on/off plan is given. That leaves bounds and ramps, and reserve needs no column: a
 * unit holds its ramp plus its output of the period before, up to a knee, less its output. Pieces
 * are cut at that knee, and cost and reserve both favour filling the lower ones first. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "commitment/unit_response.h"
#include "formulation.h"
#include "model/limits.h"

static const double NOISE_MW = 1e-9;

typedef struct {
    Formulation *formulation;
    int area, index;
    const Unit *unit;
    const bool *on;
    UnitLimits limits;
    /* Of one unit; `reach_mw` caps its output and reserve together. */
    double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX], reach_mw[PERIODS_MAX];
    Dispatch *dispatch;
} PlannedUnit;

int count_alike_units(const Market *market, const Area *area, int unit)
{
    int end = unit + 1;
    for (; end < area->unit_count; end++) {
        bool alike = units_alike(market, &area->units[unit], &area->units[end]);
        for (int s = 0; s < area->security_count; s++)
            alike = alike &&
                    area->security[s].unit_factors[unit] == area->security[s].unit_factors[end];
        if (!alike)
            break;
    }
    return end - unit;
}

bool unit_has_no_choice(const Unit *unit)
{
    bool starts_for_free =
        unit_start_cost(unit, INFINITY) == 0 || !unit->initial.given || unit->initial.on;
    return unit->must_run || (unit->min_mw == 0 && unit->no_load_cost == 0 && starts_for_free &&
                              !unit->has_start_mw && !unit->has_stop_mw);
}

static bool runs_into(const PlannedUnit *model, int t)
{
    return t > 0 && t < model->formulation->market->period_count && model->on[t - 1] &&
           model->on[t];
}

/* Up to here, output in this period raises the reserve of the next. */
static double knee_mw(const PlannedUnit *model, int t)
{
    bool holds_reserve = model->formulation->areas[model->area].reserve_rows != ABSENT;
    return holds_reserve && runs_into(model, t + 1) ? model->reach_mw[t + 1] - model->limits.up_mw
                                                    : -INFINITY;
}

static void add_piece(const PlannedUnit *model, int t, int s, Range mw)
{
    Formulation *formulation = model->formulation;
    const Unit *unit = model->unit;
    if (mw.high - mw.low <= NOISE_MW)
        return;
    int count = model->dispatch->count;
    int piece = programme_add_columns(&formulation->programme, "piece", 1,
                                      period_cost(formulation, unit->steps[s].price),
                                      count * (mw.high - mw.low));
    double step_from_mw = s > 0 ? unit->steps[s - 1].to_mw : 0;
    double offered_mw = smaller(unit->steps[s].to_mw, unit->available_mw[t]) - step_from_mw;
    formulation->programme.columns[piece].tie =
        (TieBreak){RANK_OFFERS, count * offered_mw, count * (mw.low - step_from_mw)};
    add_unit_power(formulation, model->area, model->index, t, 1, piece);
    add_reserve(formulation, model->area, t, -1, piece);
    if (mw.high <= knee_mw(model, t) + NOISE_MW)
        add_reserve(formulation, model->area, t + 1, 1, piece);
}

/* The most output and reserve together, with the period before at its lowest. */
static double sure_reach_mw(const PlannedUnit *model, int t)
{
    const UnitState *initial = &model->unit->initial;
    double before_mw = runs_into(model, t) ? model->low_mw[t - 1] : INFINITY;
    if (t == 0 && initial->given && initial->on)
        before_mw = initial->mw;
    return smaller(model->reach_mw[t], before_mw + model->limits.up_mw);
}

static void add_period(const PlannedUnit *model, int t)
{
    Formulation *formulation = model->formulation;
    int count = model->dispatch->count;
    double from_mw = model->low_mw[t];
    model->dispatch->low_mw[t] = count * from_mw;
    formulation->programme.fixed_cost +=
        count * unit_hourly_cost(model->unit, from_mw) * formulation->market->period_hours;
    add_unit_power(formulation, model->area, model->index, t, count * from_mw, CONSTANT);
    add_reserve(formulation, model->area, t, count * (sure_reach_mw(model, t) - from_mw), CONSTANT);
    for (int s = 0; s < model->unit->step_count; s++) {
        double to_mw = larger(smaller(model->unit->steps[s].to_mw, model->high_mw[t]), from_mw);
        double cut_mw = clamp(knee_mw(model, t), from_mw, to_mw);
        add_piece(model, t, s, (Range){from_mw, cut_mw});
        add_piece(model, t, s, (Range){cut_mw, to_mw});
        from_mw = to_mw;
    }
}

static void add_output(const PlannedUnit *model, int t, double factor)
{
    Programme *programme = &model->formulation->programme;
    const Dispatch *dispatch = model->dispatch;
    programme_add_term(programme, factor * dispatch->low_mw[t], CONSTANT);
    for (int piece = dispatch->first_piece[t]; piece < dispatch->first_piece[t + 1]; piece++)
        programme_add_term(programme, factor, piece);
}

static void add_ramp(const PlannedUnit *model, int t)
{
    double up_mw = model->limits.up_mw;
    double down_mw = unit_availability_falls(model->unit, t) ? INFINITY : model->limits.down_mw;
    if (model->high_mw[t] - model->low_mw[t - 1] <= up_mw + NOISE_MW &&
        model->high_mw[t - 1] - model->low_mw[t] <= down_mw + NOISE_MW)
        return;
    int count = model->dispatch->count;
    programme_add_row(&model->formulation->programme, "ramp", t, -count * down_mw, count * up_mw);
    add_output(model, t, 1);
    add_output(model, t - 1, -1);
}

void formulate_planned_unit(Formulation *formulation, int area, int unit, int count, const bool *on)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Unit *data = &market->areas[area].units[unit];
    Dispatch *dispatch = ARENA_ARRAY(programme->arena, Dispatch, 1);
    *dispatch = (Dispatch){count, ARENA_ARRAY(programme->arena, double, market->period_count),
                           ARENA_ARRAY(programme->arena, int, market->period_count + 1)};
    PlannedUnit model = {formulation,         area, unit, data, on, unit_limits(market, data),
                         .dispatch = dispatch};
    formulation->areas[area].units[unit].dispatch = dispatch;
    const UnitModel *rules = unit_model_new(programme->arena, market, data);
    if (!unit_plan_envelope(rules, on, model.low_mw, model.high_mw, model.reach_mw)) {
        programme_add_row(programme, "impossible", 0, 1, 1);
        return;
    }
    programme->fixed_cost += count * unit_plan_start_costs(rules, on);
    dispatch->first_piece[0] = programme->column_count;
    for (int t = 0; t < market->period_count; t++) {
        if (on[t])
            add_period(&model, t);
        dispatch->first_piece[t + 1] = programme->column_count;
        if (runs_into(&model, t))
            add_ramp(&model, t);
    }
}

/* Adds those of the alike units up to `end` that have the plan of `first`, as one. */
static void add_units_with_plan(Formulation *formulation, int area, bool *const *on, int first,
                                int end)
{
    UnitPlaces *units = formulation->areas[area].units;
    size_t plan_size = formulation->market->period_count * sizeof(bool);
    int count = 0;
    for (int u = first; u < end; u++)
        count += memcmp(on[u], on[first], plan_size) == 0;
    formulate_planned_unit(formulation, area, first, count, on[first]);
    for (int u = first; u < end; u++) {
        if (memcmp(on[u], on[first], plan_size) == 0)
            units[u].dispatch = units[first].dispatch;
    }
}

void formulate_planned_units(Formulation *formulation, int area, const Plans *plans)
{
    const Area *data = &formulation->market->areas[area];
    for (int u = 0, end = 0; u < data->unit_count; u++) {
        if (u == end)
            end += count_alike_units(formulation->market, data, u);
        if (formulation->areas[area].units[u].dispatch == NULL)
            add_units_with_plan(formulation, area, plans->on[area], u, end);
    }
}
