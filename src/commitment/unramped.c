#include "unramped.h"

#include <math.h>

#include "rests.h"

/* A count that the compiler knows to be even, so that it may do two periods at once. */
static int whole_day(const UnitModel *model)
{
    return model->periods / 2 * 2;
}

/* The best output at each price, bounds aside. */
static void find_wanted(const UnitModel *model, const double *restrict price, double *restrict mw)
{
    for (int t = 0; t < whole_day(model); t++) {
        mw[t] = model->min_mw;
        for (int k = 0; k < model->step_count && price[t] > model->steps[k].slope; k++)
            mw[t] = model->steps[k].to_mw;
    }
}

/* period_cost() for the whole day. */
static void find_costs(const UnitDay *day, const double *restrict mw, double *restrict cost)
{
    const UnitModel *model = day->model;
    int periods = whole_day(model);
    RunningCost step = model->steps[0];
    for (int t = 0; t < periods; t++)
        cost[t] = step.base + step.slope * mw[t];
    for (int k = 1; k < model->step_count; k++) {
        step = model->steps[k];
        for (int t = 0; t < periods; t++)
            cost[t] = larger(cost[t], step.base + step.slope * mw[t]);
    }
    for (int t = 0; t < periods; t++)
        cost[t] += day->on_cost[t] - day->output_price[t] * mw[t];
}

/* A unit that runs on wants more where that lifts the cap on its next reserve. */
static void lift_for_reserve(const UnitDay *day, double *restrict mw)
{
    const UnitModel *model = day->model;
    int periods = whole_day(model);
    double price[PERIODS_MAX] = {0}, lifted_mw[PERIODS_MAX];
    for (int t = 0; t < periods; t++)
        price[t] = day->output_price[t] + day->reserve_price[t + 1];
    find_wanted(model, price, lifted_mw);
    for (int t = 0; t < periods; t++)
        mw[t] = clamp(model->available_mw[t + 1] - model->limits.up_mw, mw[t], lifted_mw[t]);
}

static void find_running_on_costs(const UnitDay *day, const double *restrict mw,
                                  double *restrict cost)
{
    const UnitModel *model = day->model;
    int periods = day->pays_reserve ? whole_day(model) : 0;
    find_costs(day, mw, cost);
    for (int t = 0; t < periods; t++)
        cost[t] -= day->reserve_price[t + 1] *
                   smaller(model->available_mw[t + 1], mw[t] + model->limits.up_mw);
}

/* The reserve that a stop takes from a spell's last period; least after the least output. */
static inline double lost_to_stop_mw(const UnitModel *model, int period, double before_mw)
{
    double reach_mw = smaller(model->available_mw[period], before_mw + model->limits.up_mw);
    return reach_mw - smaller(reach_mw, model->last_cap_mw[period]);
}

static void find_outputs(const UnitDay *day, Unramped *restrict found)
{
    const UnitModel *model = day->model;
    int periods = whole_day(model);
    double wanted_mw[PERIODS_MAX];
    find_wanted(model, day->output_price, wanted_mw);
    for (int t = 0; t < periods; t++)
        found->last_mw[t] = smaller(wanted_mw[t], model->last_cap_mw[t]);
    if (day->pays_reserve && model->ramps_bind)
        lift_for_reserve(day, wanted_mw);
    for (int t = 0; t < periods; t++) {
        found->through_mw[t] = smaller(wanted_mw[t], model->available_mw[t]);
        found->first_mw[t] = smaller(wanted_mw[t], model->first_cap_mw[t]);
    }
    found->first_mw[0] = larger(found->first_mw[0], model->opening_floor_mw);
}

static double alone_mw(const UnitModel *model, const Unramped *found, int period)
{
    return clamp(found->last_mw[period], first_floor_mw(model, period),
                 model->first_cap_mw[period]);
}

static void cost_spells(const UnitDay *day, Unramped *restrict found)
{
    const UnitModel *model = day->model;
    int periods = whole_day(model);
    double through[PERIODS_MAX];
    double *tail = found->tail + 1;
    find_running_on_costs(day, found->first_mw, found->head);
    find_running_on_costs(day, found->through_mw, through);
    find_costs(day, found->last_mw, tail);
    for (int t = 0; t < periods; t++) {
        found->head[t] -= day->reserve_price[t] * model->first_cap_mw[t];
        tail[t] += day->reserve_price[t] * lost_to_stop_mw(model, t, model->min_mw);
    }
    double so_far = 0;
    for (int t = 0; t < periods; t++) {
        tail[t] += so_far;
        so_far += through[t];
        found->head[t] -= so_far;
        found->alone[t] = INFINITY;
        if (model->earliest_end[t] <= t + 1)
            found->alone[t] =
                period_cost(day, t, alone_mw(model, found, t)) -
                day->reserve_price[t] * smaller(model->first_cap_mw[t], model->last_cap_mw[t]);
    }
}

/* Where each best start and end came from: the end before (0: none), and the spell's start. */
typedef struct {
    int end_before[PERIODS_MAX], start_of[PERIODS_MAX + 1];
} Trail;

static void trace_plan(const Trail *trail, Choice last_end, UnitPlan *plan)
{
    int count = 0;
    for (int end = last_end.at; end > 0; end = trail->end_before[trail->start_of[end]])
        count++;
    plan->net_cost = last_end.cost;
    plan->spell_count = count;
    for (int end = last_end.at; end > 0; end = trail->end_before[trail->start_of[end]])
        plan->spells[--count] = (Spell){trail->start_of[end], end};
}

static void sweep(const UnitDay *day, Unramped *restrict found, UnitPlan *plan)
{
    const UnitModel *model = day->model;
    const Choice none = {INFINITY, 0};
    Trail trail;
    Rests rests;
    rests_clear(&rests, model);
    Choice
        ripe[PERIODS_MAX + 1]; /* the best spell of two periods or more that may first end here */
    for (int t = 0; t < COUNT_OF(ripe); t++)
        ripe[t] = none;
    Choice running = none;
    Choice last_end = {model->opening_cost[model->periods], 0};
    int free_from = 0; /* no rest begins earlier and lasts until now */
    for (int t = 0; t < model->periods; t++) {
        int rested = t - model->limits.down_periods;
        if (rested > 0 && rested >= free_from)
            rests_add(&rests, found->to_end[rested], rested);
        Choice start = none;
        if (may_start(day, t))
            start = cheaper((Choice){free_from == 0 ? model->opening_cost[t] : INFINITY, 0},
                            rests_best(&rests, t));
        found->to_start[t] = start.cost;
        trail.end_before[t] = start.at;
        if (day->must_be_on[t]) {
            free_from = t + 1;
            last_end = none;
            rests_clear(&rests, model);
        }
        Choice end = none;
        if (day->latest_end[t] == t) {
            running = none;
        } else {
            int earliest = model->earliest_end[t] > t + 2 ? model->earliest_end[t] : t + 2;
            if (earliest <= day->latest_end[t])
                ripe[earliest] = cheaper(ripe[earliest], (Choice){start.cost + found->head[t], t});
            running = cheaper(running, ripe[t + 1]);
            end = cheaper((Choice){running.cost + found->tail[t + 1], running.at},
                          (Choice){start.cost + found->alone[t], t});
        }
        found->to_end[t + 1] = end.cost;
        trail.start_of[t + 1] = end.at;
        last_end = cheaper(last_end, (Choice){end.cost, t + 1});
    }
    trace_plan(&trail, last_end, plan);
}

void unramped_cost_spells(const UnitDay *day, Unramped *found)
{
    find_outputs(day, found);
    cost_spells(day, found);
}

void unramped_search(const UnitDay *day, Unramped *found, UnitPlan *plan)
{
    unramped_cost_spells(day, found);
    sweep(day, found, plan);
}

double unramped_net_cost(const UnitDay *day, const Unramped *found, const UnitPlan *plan)
{
    double cost = plan_start_costs(day->model, plan);
    for (const Spell *spell = plan->spells; spell < plan->spells + plan->spell_count; spell++)
        cost += spell->end == spell->start + 1
                    ? found->alone[spell->start]
                    : found->head[spell->start] + found->tail[spell->end];
    return cost;
}

static bool spell_outputs(const UnitDay *day, const Unramped *found, Spell spell, double *mw)
{
    const UnitModel *model = day->model;
    int last = spell.end - 1;
    for (int t = spell.start + 1; t < last; t++)
        mw[t] = found->through_mw[t];
    mw[last] = found->last_mw[last];
    mw[spell.start] =
        last > spell.start ? found->first_mw[spell.start] : alone_mw(model, found, last);
    if (!model->ramps_bind || last == spell.start)
        return true;
    for (int t = spell.start + 1; t <= last; t++) {
        if (mw[t] > mw[t - 1] + model->limits.up_mw || mw[t] < mw[t - 1] - drop_mw(model, t))
            return false;
    }
    return day->reserve_price[last] == 0 || lost_to_stop_mw(model, last, mw[last - 1]) ==
                                                lost_to_stop_mw(model, last, model->min_mw);
}

bool unramped_outputs(const UnitDay *day, const Unramped *found, const UnitPlan *plan, double *mw)
{
    for (int i = 0; i < plan->spell_count; i++) {
        if (!spell_outputs(day, found, plan->spells[i], mw))
            return false;
    }
    return true;
}
