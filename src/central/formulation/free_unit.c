/* A unit with its on/off choices. Output is min_mw when on, plus a piece for each cost step above
 * that. Each row says all it can of starts and stops, so that the relaxation comes near the hull.
 */
#include <math.h>

#include "base/numbers.h"
#include "formulation.h"
#include "model/limits.h"
#include "model/unit_room.h"

typedef struct {
    Formulation *formulation;
    Programme *programme;
    const Market *market;
    int area, index;
    const Unit *unit;
    UnitLimits limits;
    int on, start, stop;
    int pieces, piece_count; /* runs that follow each other */
    int reserve;             /* ABSENT if it holds none */
} FreeUnit;

static bool starts_on(const Unit *unit)
{
    return unit->initial.given && unit->initial.on;
}

static void bound_on_columns(const FreeUnit *model)
{
    const Unit *unit = model->unit;
    bool always_on[PERIODS_MAX];
    unit_always_on(model->market, unit, always_on);
    bool no_outage_yet = true;
    for (int t = 0; t < model->market->period_count; t++) {
        Column *on = &model->programme->columns[model->on + t];
        bool held = t < model->limits.held_periods;
        no_outage_yet = no_outage_yet && unit_can_run(unit, t);
        on->whole = true;
        on->low = (unit_has_no_choice(unit) && always_on[t]) ||
                  (held && starts_on(unit) && no_outage_yet);
        on->high = unit_can_run(unit, t) && (!held || starts_on(unit));
    }
}

static void add_switching_row(const FreeUnit *model, int t)
{
    Programme *programme = model->programme;
    if (t == 0 && !model->unit->initial.given) {
        programme_fix(programme, model->start, 0);
        programme_fix(programme, model->stop, 0);
        return;
    }
    double before = t == 0 && starts_on(model->unit);
    programme_add_row(programme, "switch", t, before, before);
    programme_add_term(programme, 1, model->on + t);
    programme_add_term(programme, t > 0 ? -1 : 0, model->on + t - 1);
    programme_add_term(programme, -1, model->start + t);
    programme_add_term(programme, 1, model->stop + t);
}

/* A recent start keeps the unit on unless an outage came since; a recent stop keeps it off. */
static void add_minimum_time_rows(const FreeUnit *model, int t)
{
    Programme *programme = model->programme;
    programme_add_row(programme, "minup", t, -INFINITY, 0);
    programme_add_term(programme, -1, model->on + t);
    for (int s = t; s >= 0 && s > t - model->limits.up_periods; s--) {
        programme_add_term(programme, 1, model->start + s);
        if (!unit_can_run(model->unit, s))
            break;
    }
    programme_add_row(programme, "mindown", t, -INFINITY, 1);
    programme_add_term(programme, 1, model->on + t);
    for (int s = t; s >= 0 && s > t - model->limits.down_periods; s--)
        programme_add_term(programme, 1, model->stop + s);
}

/* A column that pairs the start of the open row with a stop, and refunds what its warmth saves. */
static void add_pairing(const FreeUnit *model, int stop_row, int t, double hours_off)
{
    Programme *programme = model->programme;
    double saved = unit_start_cost(model->unit, INFINITY) - unit_start_cost(model->unit, hours_off);
    if (saved <= 0)
        return;
    Label stop = programme->rows[stop_row].label;
    int pairing = programme_add_columns(
        programme, arena_printf(programme->arena, "after%d", stop.period + 1), 1, -saved, 1);
    programme->columns[pairing].label.period = t;
    programme_add_term(programme, 1, pairing);
    programme_add_to_row(programme, stop_row, 1, pairing);
}

/* Every start is charged as the coldest, and may be paired with one stop before it. */
static void add_warm_starts(const FreeUnit *model)
{
    Programme *programme = model->programme;
    const UnitState *initial = &model->unit->initial;
    double hours = model->market->period_hours;
    int last_night_row = programme_add_row(programme, "stopped", -1, -INFINITY, 1);
    int stop_rows = add_rows(model->formulation, "stopped", -INFINITY, 0);
    for (int t = 0; t < model->market->period_count; t++) {
        programme_add_to_row(programme, stop_rows + t, -1, model->stop + t);
        programme_add_row(programme, "started", t, -INFINITY, 0);
        programme_add_term(programme, -1, model->start + t);
        if (initial->given && !initial->on)
            add_pairing(model, last_night_row, t, initial->hours + t * hours);
        for (int s = 0; s <= t - model->limits.down_periods; s++)
            add_pairing(model, stop_rows + s, t, (t - s) * hours);
    }
}

/* Whether a stop after this period is bound by stop_mw. */
static bool stop_limit_holds(const FreeUnit *model, int t)
{
    return t + 1 < model->market->period_count && !unit_availability_falls(model->unit, t + 1);
}

static void add_piece(FreeUnit *model, int s, double from_mw)
{
    Programme *programme = model->programme;
    CostStep step = model->unit->steps[s];
    const char *limit = arena_printf(programme->arena, "step%dlimit", s + 1);
    int piece = add_series(model->formulation, arena_printf(programme->arena, "step%d", s + 1),
                           step.price, NULL);
    for (int t = 0; t < model->market->period_count; t++) {
        double to_mw = clamp(model->unit->available_mw[t], from_mw, step.to_mw);
        double width_mw = to_mw - from_mw;
        programme->columns[piece + t].high = width_mw;
        add_unit_power(model->formulation, model->area, model->index, t, 1, piece + t);
        programme_add_row(programme, limit, t, -INFINITY, 0);
        programme_add_term(programme, 1, piece + t);
        programme_add_term(programme, -width_mw, model->on + t);
        programme_add_term(programme, clamp(to_mw - model->limits.start_mw, 0, width_mw),
                           model->start + t);
        if (model->limits.up_periods > 1 && stop_limit_holds(model, t))
            programme_add_term(programme, clamp(to_mw - model->limits.stop_mw, 0, width_mw),
                               model->stop + t + 1);
    }
    model->piece_count++;
}

static void add_pieces(FreeUnit *model)
{
    double from_mw = model->unit->min_mw;
    model->pieces = model->programme->column_count;
    for (int s = 0; s < model->unit->step_count; s++) {
        if (model->unit->steps[s].to_mw > from_mw) {
            add_piece(model, s, from_mw);
            from_mw = model->unit->steps[s].to_mw;
        }
    }
}

static void add_above_minimum(const FreeUnit *model, int t, double factor)
{
    for (int p = 0; t >= 0 && p < model->piece_count; p++)
        programme_add_term(model->programme, factor,
                           model->pieces + p * model->market->period_count + t);
}

static void add_held_reserve(const FreeUnit *model, int t)
{
    if (model->reserve != ABSENT)
        programme_add_term(model->programme, 1, model->reserve + t);
}

/* Opens a row that keeps the output within what is available. */
static void open_capacity_row(const FreeUnit *model, const char *kind, int t)
{
    programme_add_row(model->programme, kind, t, -INFINITY, 0);
    add_above_minimum(model, t, 1);
    programme_add_term(model->programme,
                       smaller(model->unit->min_mw - model->unit->available_mw[t], 0),
                       model->on + t);
}

/* Within the minimum up time there is one start at most, and the output is still on its way up. */
static void add_row_after_starts(const FreeUnit *model, int t)
{
    const UnitLimits *limits = &model->limits;
    double barred_mw = model->unit->available_mw[t] - limits->start_mw;
    bool pieces_say_all = limits->up_periods == 1 || barred_mw <= limits->up_mw;
    if (model->reserve == ABSENT && pieces_say_all)
        return;
    open_capacity_row(model, "afterstart", t);
    add_held_reserve(model, t);
    for (int k = 0; k <= t && k < limits->up_periods && unit_can_run(model->unit, t - k); k++)
        programme_add_term(model->programme, larger(barred_mw - k * limits->up_mw, 0),
                           model->start + t - k);
}

/* Likewise on its way down to a stop. Reserve is limited only in the last period before that. */
static void add_rows_before_stops(const FreeUnit *model, int t)
{
    const UnitLimits *limits = &model->limits;
    double barred_mw = model->unit->available_mw[t] - limits->stop_mw;
    if (barred_mw <= 0 || !stop_limit_holds(model, t))
        return;
    if (model->reserve != ABSENT || limits->up_periods == 1) {
        open_capacity_row(model, "atstop", t);
        add_held_reserve(model, t);
        programme_add_term(model->programme, barred_mw, model->stop + t + 1);
    }
    if (limits->up_periods == 1 || barred_mw <= limits->down_mw)
        return;
    open_capacity_row(model, "beforestop", t);
    for (int k = 0; k < limits->up_periods && stop_limit_holds(model, t + k); k++)
        programme_add_term(model->programme, larger(barred_mw - k * limits->down_mw, 0),
                           model->stop + t + k + 1);
}

static void add_ramp_rows(const FreeUnit *model, int t)
{
    Programme *programme = model->programme;
    const Unit *unit = model->unit;
    const UnitLimits *limits = &model->limits;
    double span_mw = unit->max_mw - unit->min_mw;
    double before_mw = t == 0 && starts_on(unit) ? unit->initial.mw - unit->min_mw : 0;
    if (limits->up_mw < span_mw) {
        programme_add_row(programme, "rampup", t, -INFINITY, before_mw);
        add_above_minimum(model, t, 1);
        add_held_reserve(model, t);
        add_above_minimum(model, t - 1, -1);
        programme_add_term(programme, -limits->up_mw, model->on + t);
        programme_add_term(programme,
                           limits->up_mw - smaller(limits->start_mw - unit->min_mw, span_mw),
                           model->start + t);
    }
    double at_stop_mw = smaller(limits->stop_mw - unit->min_mw, span_mw);
    if (smaller(limits->down_mw, at_stop_mw) < span_mw && !unit_availability_falls(unit, t)) {
        double down_mw = smaller(limits->down_mw, span_mw);
        programme_add_row(programme, "rampdown", t, -INFINITY, -before_mw);
        add_above_minimum(model, t, -1);
        add_above_minimum(model, t - 1, 1);
        programme_add_term(programme, -down_mw, model->on + t);
        programme_add_term(programme, down_mw, model->start + t);
        programme_add_term(programme, -at_stop_mw, model->stop + t);
    }
}

static void add_choices(FreeUnit *model)
{
    Programme *programme = model->programme;
    const Unit *unit = model->unit;
    int periods = model->market->period_count;
    double running_cost = unit_hourly_cost(unit, unit->min_mw) * model->market->period_hours;
    if (unit->steps[0].price >= model->market->rules.lost_load_price)
        running_cost *= model->formulation->last_resort_weight;
    model->on = programme_add_columns(programme, "on", periods, running_cost, 1);
    model->start =
        programme_add_columns(programme, "start", periods, unit_start_cost(unit, INFINITY), 1);
    model->stop = programme_add_columns(programme, "stop", periods, 0, 1);
    bound_on_columns(model);
    for (int t = 0; t < periods; t++) {
        add_switching_row(model, t);
        add_minimum_time_rows(model, t);
        add_unit_power(model->formulation, model->area, model->index, t, unit->min_mw,
                       model->on + t);
    }
    if (unit->cold_start_count > 0)
        add_warm_starts(model);
}

void formulate_free_unit(Formulation *formulation, int area, int unit)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Unit *data = &market->areas[area].units[unit];
    FreeUnit model = {
        formulation,      programme, market, area, unit, data, unit_limits(market, data),
        .reserve = ABSENT};
    programme->owner = arena_printf(programme->arena, "a%du%d", area + 1, unit + 1);
    add_choices(&model);
    formulation->areas[area].units[unit].on = model.on;
    add_pieces(&model);
    if (model.piece_count == 0)
        return;
    if (formulation->areas[area].reserve_rows != ABSENT)
        model.reserve = add_series(formulation, "held", 0, NULL);
    for (int t = 0; t < market->period_count; t++) {
        add_reserve(formulation, area, t, 1, model.reserve + t);
        add_row_after_starts(&model, t);
        add_rows_before_stops(&model, t);
        if (t > 0 || data->initial.given)
            add_ramp_rows(&model, t);
    }
}
