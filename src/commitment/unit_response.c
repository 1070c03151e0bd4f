#include "commitment/unit_response.h"

#include <math.h>
#include <string.h>

#include "ramped.h"
#include "unramped.h"

/* Money, for each period on, that settles ties and is then taken back. It is above the rounding in
 * an ordinary day's sums, and far below anything published. */
static const double ON_BONUS = 1e-7;

static double at(const double *series, int period)
{
    return series != NULL ? series[period] : 0;
}

/* Whether no spell could pay for its start, even with no limit but the unit's size. Most of a
 * large fleet is that far out of the money, and this is several times quicker than a search. */
static bool stays_off(const UnitModel *model, const UnitOffered *offered)
{
    if (model->opening_cost[model->periods] == INFINITY || model->unit->must_run)
        return false;
    double start_cost = model->unit->start_cost;
    double least = model->opening_cost[0]; /* of the spells that run up to this period */
    for (int t = 0; t < model->periods; t++) {
        double reserve_price = at(offered->reserve_price, t) * model->period_hours;
        double price = offered->energy_price[t] * model->period_hours - reserve_price;
        double cost = model->cost_at_min - price * model->min_mw;
        for (int k = 0; k < model->step_count && price > model->steps[k].slope; k++)
            cost = model->steps[k].base + (model->steps[k].slope - price) * model->steps[k].to_mw;
        cost += at(offered->on_cost, t) - ON_BONUS - reserve_price * model->max_mw;
        least = smaller(least, start_cost) + cost;
        if (least < 0 || (offered->forced != NULL && offered->forced[t] > 0))
            return false;
    }
    return true;
}

static void read_prices(const UnitModel *model, const UnitOffered *offered, UnitDay *day)
{
    double hours = model->period_hours;
    double highest = 0;
    for (int t = 0; t < model->periods; t++) {
        day->reserve_price[t] = at(offered->reserve_price, t) * hours;
        day->output_price[t] = offered->energy_price[t] * hours - day->reserve_price[t];
        day->on_cost[t] = at(offered->on_cost, t) - ON_BONUS;
        highest = larger(highest, day->reserve_price[t]);
    }
    day->reserve_price[model->periods] = 0;
    day->pays_reserve = highest > 0;
}

/* False if `forced` goes against an outage or must_run. */
static bool read_duties(const UnitModel *model, const signed char *forced, UnitDay *day)
{
    int off = model->periods;
    for (int t = model->periods; t-- > 0;) {
        signed char state = model->duty[t];
        if (forced != NULL && forced[t] >= 0) {
            if (state >= 0 && state != forced[t])
                return false;
            state = forced[t];
        }
        day->must_be_on[t] = state > 0;
        off = state == 0 ? t : off;
        day->latest_end[t] = off;
    }
    return true;
}

static void write_schedule(const UnitModel *model, const UnitPlan *plan, const double *mw,
                           UnitSchedule *schedule)
{
    memset(schedule->on, 0, model->periods * sizeof *schedule->on);
    memset(schedule->mw, 0, model->periods * sizeof *schedule->mw);
    memset(schedule->reserve_mw, 0, model->periods * sizeof *schedule->reserve_mw);
    double cost = 0;
    for (int i = 0; i < plan->spell_count; i++) {
        Spell spell = plan->spells[i];
        double reach_mw = model->first_cap_mw[spell.start];
        for (int t = spell.start; t < spell.end; t++) {
            double cap_mw = t + 1 < spell.end ? model->available_mw[t] : model->last_cap_mw[t];
            schedule->on[t] = true;
            schedule->mw[t] = mw[t];
            schedule->reserve_mw[t] = larger(smaller(cap_mw, reach_mw) - mw[t], 0);
            cost += running_cost(model, mw[t]);
            reach_mw = mw[t] + model->limits.up_mw;
        }
    }
    schedule->cost = cost + plan_start_costs(model, plan);
}

/* Fills `mw` in the periods of the plan's spells. */
static void find_plan(const UnitModel *model, const UnitOffered *offered, UnitPlan *plan,
                      double *mw)
{
    plan->spell_count = 0;
    plan->net_cost = 0;
    if (stays_off(model, offered))
        return;
    UnitDay day;
    day.model = model;
    plan->net_cost = INFINITY;
    if (!read_duties(model, offered->forced, &day))
        return;
    read_prices(model, offered, &day);
    Unramped unramped;
    unramped_search(&day, &unramped, plan);
    if (plan->net_cost < INFINITY && !unramped_outputs(&day, &unramped, plan, mw))
        ramped_search(&day, &unramped, plan, mw);
}

static double net_cost_without_bonus(const UnitPlan *plan)
{
    int periods_on = 0;
    for (int i = 0; i < plan->spell_count; i++)
        periods_on += plan->spells[i].end - plan->spells[i].start;
    return plan->net_cost + periods_on * ON_BONUS;
}

double unit_best_response(const UnitModel *model, const UnitOffered *offered,
                          UnitSchedule *schedule)
{
    UnitPlan plan;
    double mw[PERIODS_MAX];
    find_plan(model, offered, &plan, mw);
    if (plan.net_cost == INFINITY)
        return INFINITY;
    if (schedule != NULL)
        write_schedule(model, &plan, mw, schedule);
    return net_cost_without_bonus(&plan);
}

struct UnitCosting {
    UnitOffered offered;
    UnitDay day; /* only its prices */
    Unramped unramped;
};

const UnitCosting *unit_costing_new(Arena *arena, const UnitModel *model,
                                    const UnitOffered *offered)
{
    UnitCosting *costing = ARENA_ARRAY(arena, UnitCosting, 1);
    costing->offered = *offered;
    costing->day.model = model;
    read_prices(model, offered, &costing->day);
    unramped_cost_spells(&costing->day, &costing->unramped);
    return costing;
}

static void read_spells(const UnitModel *model, const bool *on, UnitPlan *plan)
{
    plan->spell_count = 0;
    for (int start = 0, end = 1; start < model->periods; start = end++) {
        while (end < model->periods && on[end] == on[start])
            end++;
        if (on[start])
            plan->spells[plan->spell_count++] = (Spell){start, end};
    }
}

static double ramped_net_cost(const UnitModel *model, UnitOffered offered, const bool *on)
{
    signed char forced[PERIODS_MAX];
    for (int t = 0; t < model->periods; t++)
        forced[t] = (signed char)on[t];
    offered.forced = forced;
    return unit_best_response(model, &offered, NULL);
}

double unit_costing_net_cost(const UnitCosting *costing, const bool *on)
{
    const UnitModel *model = costing->day.model;
    UnitPlan plan;
    double mw[PERIODS_MAX];
    read_spells(model, on, &plan);
    if (!unramped_outputs(&costing->day, &costing->unramped, &plan, mw))
        return ramped_net_cost(model, costing->offered, on);
    plan.net_cost = unramped_net_cost(&costing->day, &costing->unramped, &plan);
    return net_cost_without_bonus(&plan);
}
