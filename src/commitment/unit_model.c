#include "unit_model.h"

#include <assert.h>
#include <math.h>

#include "model/unit_room.h"

static const double SLACK_MW = 1e-9;

static void list_steps(Arena *arena, UnitModel *model)
{
    const Unit *unit = model->unit;
    RunningCost *steps = ARENA_ARRAY(arena, RunningCost, unit->step_count);
    double from_mw = unit->min_mw;
    for (int k = 0; k < unit->step_count; k++) {
        double to_mw = k + 1 < unit->step_count ? unit->steps[k].to_mw : unit->max_mw;
        if (to_mw <= from_mw && k + 1 < unit->step_count)
            continue;
        double slope = unit->steps[k].price * model->period_hours;
        double base = unit_hourly_cost(unit, from_mw) * model->period_hours - slope * from_mw;
        steps[model->step_count++] = (RunningCost){to_mw, base, slope};
        from_mw = to_mw;
    }
    model->steps = steps;
    model->cost_at_min = running_cost(model, unit->min_mw);
}

static void list_start_costs(Arena *arena, UnitModel *model)
{
    StartCost *costs = ARENA_ARRAY(arena, StartCost, model->unit->cold_start_count + 1);
    int count = 0;
    for (int rest = model->limits.down_periods; rest <= model->periods; rest++) {
        double cost = unit_start_cost(model->unit, rest * model->period_hours);
        count += count == 0 || cost != costs[count - 1].cost;
        costs[count - 1] = (StartCost){rest, cost};
    }
    model->start_costs = costs;
    model->start_cost_count = count;
}

static bool was_on(const Unit *unit)
{
    return unit->initial.given && unit->initial.on;
}

static void set_caps(UnitModel *model)
{
    const Unit *unit = model->unit;
    const UnitLimits *limits = &model->limits;
    for (int t = 0; t <= model->periods; t++)
        model->falls[t] = t == model->periods || unit_availability_falls(unit, t);
    for (int t = 0; t < model->periods; t++) {
        double mw = model->available_mw[t] = unit->available_mw[t];
        model->first_cap_mw[t] = t > 0 || unit->initial.given ? smaller(mw, limits->start_mw) : mw;
        model->last_cap_mw[t] = model->falls[t + 1] ? mw : smaller(mw, limits->stop_mw);
    }
    model->opening_floor_mw = unit->min_mw;
    if (was_on(unit)) {
        model->opening_floor_mw = larger(unit->min_mw, unit->initial.mw - drop_mw(model, 0));
        model->first_cap_mw[0] = smaller(unit->available_mw[0], unit->initial.mw + limits->up_mw);
    }
}

/* Last night's spell lasts out its minimum time, and until it has ramped down to stop_mw. */
static int end_of_last_night(const UnitModel *model)
{
    double lowest_mw = model->unit->initial.mw;
    int end = 0;
    for (; end < model->periods && unit_can_run(model->unit, end); end++) {
        bool low_enough = model->falls[end] || lowest_mw <= model->limits.stop_mw + SLACK_MW;
        if (low_enough && end >= model->limits.held_periods)
            break;
        lowest_mw -= drop_mw(model, end);
    }
    return end;
}

/* With these kept, every spell has some output that keeps the ramps. */
static void set_earliest_ends(UnitModel *model)
{
    int outage = model->periods;
    for (int t = model->periods - 1; t >= 0; t--) {
        outage = unit_can_run(model->unit, t) ? outage : t;
        int end = t + model->limits.up_periods;
        model->earliest_end[t] = end < outage ? end : outage;
    }
    if (was_on(model->unit))
        model->earliest_end[0] = end_of_last_night(model);
    else if (!model->unit->initial.given)
        model->earliest_end[0] = 0;
}

/* The cost of the day's first start, if the unit is off until this period. */
static double first_start_cost(const UnitModel *model, int period)
{
    const UnitState *initial = &model->unit->initial;
    if (period == model->periods || (period == 0 && (!initial->given || initial->on)))
        return 0;
    double hours_off = initial->on ? 0 : initial->hours;
    return unit_start_cost(model->unit,
                           initial->given ? hours_off + period * model->period_hours : INFINITY);
}

static bool may_open(const UnitModel *model, int period)
{
    if (!was_on(model->unit))
        return period >= model->limits.held_periods;
    return period == 0 || (model->earliest_end[0] == 0 && period >= model->limits.down_periods);
}

static void set_duties(const Market *market, UnitModel *model)
{
    bool on[PERIODS_MAX];
    unit_always_on(market, model->unit, on);
    for (int t = 0; t < model->periods; t++) {
        int unbound = unit_can_run(model->unit, t) ? -1 : 0;
        model->duty[t] = (signed char)(model->unit->must_run ? on[t] : unbound);
    }
}

const UnitModel *unit_model_new(Arena *arena, const Market *market, const Unit *unit)
{
    assert(market->period_count % 2 == 0);
    UnitModel *model = ARENA_ARRAY(arena, UnitModel, 1);
    *model = (UnitModel){.unit = unit,
                         .periods = market->period_count,
                         .period_hours = market->period_hours,
                         .limits = unit_limits(market, unit),
                         .min_mw = unit->min_mw,
                         .max_mw = unit->max_mw};
    model->ramps_bind = smaller(model->limits.up_mw, model->limits.down_mw) <
                        unit->max_mw - unit->min_mw - SLACK_MW;
    set_caps(model);
    list_steps(arena, model);
    list_start_costs(arena, model);
    set_earliest_ends(model);
    set_duties(market, model);
    for (int t = 0; t <= model->periods; t++)
        model->opening_cost[t] = may_open(model, t) ? first_start_cost(model, t) : INFINITY;
    return model;
}

bool unit_plan_envelope(const UnitModel *model, const bool *on, double *low_mw, double *high_mw,
                        double *reach_mw)
{
    int periods = model->periods;
    bool possible = on[0] || !was_on(model->unit) || model->falls[0] ||
                    model->unit->initial.mw <= model->limits.stop_mw + SLACK_MW;
    for (int t = 0; t < periods; t++) {
        low_mw[t] = high_mw[t] = reach_mw[t] = 0;
        if (!on[t])
            continue;
        bool first = t == 0 || !on[t - 1];
        reach_mw[t] = first ? model->first_cap_mw[t] : model->available_mw[t];
        if (t + 1 < periods && !on[t + 1])
            reach_mw[t] = smaller(reach_mw[t], model->last_cap_mw[t]);
        low_mw[t] = first ? first_floor_mw(model, t)
                          : larger(model->min_mw, low_mw[t - 1] - drop_mw(model, t));
        high_mw[t] = smaller(reach_mw[t], first ? INFINITY : high_mw[t - 1] + model->limits.up_mw);
    }
    for (int t = periods - 1; t >= 0; t--) {
        if (on[t] && t + 1 < periods && on[t + 1])
            high_mw[t] = smaller(high_mw[t], high_mw[t + 1] + drop_mw(model, t + 1));
        possible = possible && low_mw[t] <= high_mw[t] + SLACK_MW;
        high_mw[t] = larger(high_mw[t], low_mw[t]);
        reach_mw[t] = larger(reach_mw[t], low_mw[t]);
    }
    return possible;
}

double unit_plan_start_costs(const UnitModel *model, const bool *on)
{
    double cost = 0;
    int last_end = 0;
    for (int t = 0; t < model->periods; t++) {
        if (!on[t])
            continue;
        if (last_end == 0)
            cost += first_start_cost(model, t);
        else if (last_end < t)
            cost += unit_start_cost(model->unit, (t - last_end) * model->period_hours);
        last_end = t + 1;
    }
    return cost;
}
