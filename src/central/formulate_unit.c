#include <math.h>

#include "base/numbers.h"
#include "formulation.h"
#include "model/limits.h"
#include "model/unit_room.h"

typedef struct {
    Programme *programme;
    const Market *market;
    const Unit *unit;
    UnitLimits limits;
    UnitPlaces places;
} UnitModel;

static bool starts_on(const Unit *unit)
{
    return unit->initial.given && unit->initial.on;
}

/* Such a unit loses nothing by being on, and off it would be hidden from the prices. */
static bool idles_for_free(const Unit *unit)
{
    return unit->min_mw == 0 && unit->no_load_cost == 0 &&
           (unit->start_cost == 0 || !unit->initial.given || unit->initial.on);
}

static void bound_on_columns(const UnitModel *model)
{
    const Unit *unit = model->unit;
    bool always_on[PERIODS_MAX];
    unit_always_on(model->market, unit, always_on);
    bool obliged = unit->must_run || idles_for_free(unit);
    bool no_outage_yet = true;
    for (int t = 0; t < model->market->period_count; t++) {
        Column *on = &model->programme->columns[model->places.on + t];
        bool held = t < model->limits.held_periods;
        no_outage_yet = no_outage_yet && unit_can_run(unit, t);
        on->whole = true;
        on->low = (obliged && always_on[t]) || (held && starts_on(unit) && no_outage_yet);
        on->high = unit_can_run(unit, t) && (!held || starts_on(unit));
    }
}

static void add_switching_row(const UnitModel *model, int t)
{
    Programme *programme = model->programme;
    if (t == 0 && !model->unit->initial.given) {
        programme_fix(programme, model->places.start, 0);
        programme_fix(programme, model->places.stop, 0);
        return;
    }
    double before = t == 0 && starts_on(model->unit);
    programme_add_row(programme, "switch", t, before, before);
    programme_add_term(programme, 1, model->places.on + t);
    programme_add_term(programme, t > 0 ? -1 : 0, model->places.on + t - 1);
    programme_add_term(programme, -1, model->places.start + t);
    programme_add_term(programme, 1, model->places.stop + t);
}

/* A recent start keeps the unit on unless an outage came since; a recent stop keeps it off. */
static void add_minimum_time_rows(const UnitModel *model, int t)
{
    Programme *programme = model->programme;
    programme_add_row(programme, "minup", t, -INFINITY, 0);
    programme_add_term(programme, -1, model->places.on + t);
    for (int s = t; s >= 0 && s > t - model->limits.up_periods; s--) {
        programme_add_term(programme, 1, model->places.start + s);
        if (!unit_can_run(model->unit, s))
            break;
    }
    programme_add_row(programme, "mindown", t, -INFINITY, 1);
    programme_add_term(programme, 1, model->places.on + t);
    for (int s = t; s >= 0 && s > t - model->limits.down_periods; s--)
        programme_add_term(programme, 1, model->places.stop + s);
}

static void add_pieces(UnitModel *model)
{
    Programme *programme = model->programme;
    int periods = model->market->period_count;
    double from_mw = model->unit->min_mw;
    model->places.pieces = programme->column_count;
    for (int s = 0; s < model->unit->step_count; s++) {
        CostStep step = model->unit->steps[s];
        if (step.to_mw <= from_mw)
            continue;
        const char *kind = arena_printf(programme->arena, "step%d", s + 1);
        const char *limit = arena_printf(programme->arena, "step%dlimit", s + 1);
        int piece =
            programme_add_columns(programme, kind, periods,
                                  step.price * model->market->period_hours, step.to_mw - from_mw);
        for (int t = 0; t < periods; t++) {
            programme_add_row(programme, limit, t, -INFINITY, 0);
            programme_add_term(programme, 1, piece + t);
            programme_add_term(programme, from_mw - step.to_mw, model->places.on + t);
        }
        model->places.piece_count++;
        from_mw = step.to_mw;
    }
}

static void add_above_minimum(const UnitModel *model, int t, double factor)
{
    for (int p = 0; t >= 0 && p < model->places.piece_count; p++)
        programme_add_term(model->programme, factor,
                           model->places.pieces + p * model->market->period_count + t);
}

static void add_capacity_row(const UnitModel *model, int t)
{
    double available_mw = larger(model->unit->available_mw[t], model->unit->min_mw);
    programme_add_row(model->programme, "capacity", t, -INFINITY, 0);
    add_above_minimum(model, t, 1);
    programme_add_term(model->programme, model->unit->min_mw - available_mw, model->places.on + t);
    programme_add_term(model->programme, larger(available_mw - model->limits.start_mw, 0),
                       model->places.start + t);
}

static void add_ramp_rows(const UnitModel *model, int t)
{
    Programme *programme = model->programme;
    const Unit *unit = model->unit;
    const UnitLimits *limits = &model->limits;
    double span_mw = unit->max_mw - unit->min_mw;
    double before_mw = t == 0 && starts_on(unit) ? unit->initial.mw - unit->min_mw : 0;
    if (limits->up_mw < span_mw) {
        programme_add_row(programme, "rampup", t, -INFINITY, before_mw);
        add_above_minimum(model, t, 1);
        add_above_minimum(model, t - 1, -1);
        programme_add_term(programme, -limits->up_mw, model->places.on + t);
        programme_add_term(programme, limits->up_mw - (limits->start_mw - unit->min_mw),
                           model->places.start + t);
    }
    if (limits->stop_mw < unit->max_mw && !unit_availability_falls(unit, t)) {
        programme_add_row(programme, "rampdown", t, -INFINITY, -before_mw);
        add_above_minimum(model, t, -1);
        add_above_minimum(model, t - 1, 1);
        programme_add_term(programme, -smaller(limits->down_mw, span_mw), model->places.on + t);
        programme_add_term(programme, unit->min_mw - limits->stop_mw, model->places.stop + t);
    }
}

UnitPlaces formulate_unit(Programme *programme, const Market *market, const Unit *unit)
{
    UnitModel model = {programme, market, unit, unit_limits(market, unit), {0}};
    int periods = market->period_count;
    double running_cost = unit_hourly_cost(unit, unit->min_mw) * market->period_hours;
    model.places.on = programme_add_columns(programme, "on", periods, running_cost, 1);
    model.places.start = programme_add_columns(programme, "start", periods, unit->start_cost, 1);
    model.places.stop = programme_add_columns(programme, "stop", periods, 0, 1);
    bound_on_columns(&model);
    for (int t = 0; t < periods; t++) {
        add_switching_row(&model, t);
        add_minimum_time_rows(&model, t);
    }
    add_pieces(&model);
    for (int t = 0; t < periods && model.places.piece_count > 0; t++) {
        add_capacity_row(&model, t);
        if (t > 0 || unit->initial.given)
            add_ramp_rows(&model, t);
    }
    return model.places;
}

void add_unit_output(Formulation *formulation, int area, int unit, int period, double factor)
{
    UnitModel model = {.programme = &formulation->programme,
                       .market = formulation->market,
                       .unit = &formulation->market->areas[area].units[unit],
                       .places = formulation->areas[area].units[unit]};
    programme_add_term(model.programme, factor * model.unit->min_mw, model.places.on + period);
    add_above_minimum(&model, period, factor);
}
