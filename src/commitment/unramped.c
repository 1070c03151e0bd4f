#include "unramped.h"

#include <math.h>

#include "rests.h"

static double wanted_mw(const UnitModel *model, double price)
{
    int taken = 0;
    for (int k = 0; k < model->step_count; k++)
        taken += price > model->steps[k].slope;
    return taken > 0 ? model->steps[taken - 1].to_mw : model->min_mw;
}

/* The best output, bounds aside, when the unit runs on: it also lifts the next reserve's cap. */
static double wanted_running_on_mw(const UnitDay *day, int period, double last_mw)
{
    const UnitModel *model = day->model;
    double next_price = day->reserve_price[period + 1];
    double enough_mw = model->available_mw[period + 1] - model->limits.up_mw;
    if (next_price == 0 || last_mw >= enough_mw)
        return last_mw;
    return smaller(enough_mw, wanted_mw(model, day->output_price[period] + next_price));
}

static double running_on_cost(const UnitDay *day, int period, double mw)
{
    const UnitModel *model = day->model;
    return period_cost(day, period, mw) -
           day->reserve_price[period + 1] *
               smaller(model->available_mw[period + 1], mw + model->limits.up_mw);
}

/* The reserve that a stop takes from a spell's last period; least after the least output. */
static double lost_to_stop_mw(const UnitModel *model, int period, double before_mw)
{
    double reach_mw = smaller(model->available_mw[period], before_mw + model->limits.up_mw);
    return larger(reach_mw - last_cap_mw(model, period), 0);
}

static void cost_spells(const UnitDay *day, Unramped *found)
{
    const UnitModel *model = day->model;
    double through = 0;
    for (int t = 0; t < model->periods; t++) {
        if (day->latest_end[t] == t)
            continue;
        double mw = wanted_mw(model, day->output_price[t]);
        double floor_mw = first_floor_mw(model, t);
        double first_mw = first_cap_mw(model, t);
        double last_mw = last_cap_mw(model, t);
        double price = day->reserve_price[t];
        found->tail[t + 1] = through + period_cost(day, t, smaller(mw, last_mw)) +
                             price * lost_to_stop_mw(model, t, model->min_mw);
        found->alone[t] = INFINITY;
        if (model->earliest_end[t] <= t + 1) {
            double cap_mw = smaller(first_mw, last_mw);
            found->alone[t] = period_cost(day, t, clamp(mw, floor_mw, cap_mw)) - price * cap_mw;
        }
        found->head[t] = INFINITY;
        if (day->latest_end[t] > t + 1) {
            mw = wanted_running_on_mw(day, t, mw);
            found->through_mw[t] = smaller(mw, model->available_mw[t]);
            through += running_on_cost(day, t, found->through_mw[t]);
            found->head[t] =
                running_on_cost(day, t, clamp(mw, floor_mw, first_mw)) - price * first_mw - through;
        }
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

static void sweep(const UnitDay *day, Unramped *found)
{
    const UnitModel *model = day->model;
    const Choice none = {INFINITY, 0};
    Trail trail;
    Rests rests;
    rests_clear(&rests, model);
    Choice
        ripe[PERIODS_MAX + 2]; /* the best spell of two periods or more that may first end here */
    for (int t = 0; t <= model->periods; t++)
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
            if (earliest <= model->periods)
                ripe[earliest] = cheaper(ripe[earliest], (Choice){start.cost + found->head[t], t});
            running = cheaper(running, ripe[t + 1]);
            end = cheaper((Choice){running.cost + found->tail[t + 1], running.at},
                          (Choice){start.cost + found->alone[t], t});
        }
        found->to_end[t + 1] = end.cost;
        trail.start_of[t + 1] = end.at;
        last_end = cheaper(last_end, (Choice){end.cost, t + 1});
    }
    trace_plan(&trail, last_end, &found->plan);
}

void unramped_search(const UnitDay *day, Unramped *found)
{
    cost_spells(day, found);
    sweep(day, found);
}

static bool spell_outputs(const UnitDay *day, const Unramped *found, Spell spell, double *mw)
{
    const UnitModel *model = day->model;
    int last = spell.end - 1;
    for (int t = spell.start; t < last; t++)
        mw[t] = found->through_mw[t];
    mw[last] = smaller(wanted_mw(model, day->output_price[last]), last_cap_mw(model, last));
    mw[spell.start] = clamp(mw[spell.start], first_floor_mw(model, spell.start),
                            first_cap_mw(model, spell.start));
    if (!model->ramps_bind || last == spell.start)
        return true;
    for (int t = spell.start + 1; t <= last; t++) {
        if (mw[t] > mw[t - 1] + model->limits.up_mw || mw[t] < mw[t - 1] - drop_mw(model, t))
            return false;
    }
    return day->reserve_price[last] == 0 || lost_to_stop_mw(model, last, mw[last - 1]) ==
                                                lost_to_stop_mw(model, last, model->min_mw);
}

bool unramped_outputs(const UnitDay *day, const Unramped *found, double *mw)
{
    for (int i = 0; i < found->plan.spell_count; i++) {
        if (!spell_outputs(day, found, found->plan.spells[i], mw))
            return false;
    }
    return true;
}
