#include "commitment/unit_response.h"

#include <math.h>
#include <string.h>

#include "ramped.h"
#include "unramped.h"

/* Money, for each period on, that settles ties and is then taken back. It is above the rounding in
 * a day's sums and far below anything published. */
static const double ON_BONUS = 1e-7;

/* False if `forced` goes against an outage or must_run. */
static bool read_offer(const UnitModel *model, const UnitOffered *offered, UnitDay *day)
{
    day->model = model;
    int off = model->periods;
    for (int t = model->periods - 1; t >= 0; t--) {
        double reserve_price = offered->reserve_price != NULL ? offered->reserve_price[t] : 0;
        day->reserve_price[t] = reserve_price * model->period_hours;
        day->output_price[t] = (offered->energy_price[t] - reserve_price) * model->period_hours;
        day->on_cost[t] = (offered->on_cost != NULL ? offered->on_cost[t] : 0) - ON_BONUS;
        signed char state = model->duty[t];
        if (offered->forced != NULL && offered->forced[t] >= 0) {
            if (state >= 0 && state != offered->forced[t])
                return false;
            state = offered->forced[t];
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
        double reach_mw = first_cap_mw(model, spell.start);
        for (int t = spell.start; t < spell.end; t++) {
            double cap_mw = t + 1 < spell.end ? model->available_mw[t] : last_cap_mw(model, t);
            schedule->on[t] = true;
            schedule->mw[t] = mw[t];
            schedule->reserve_mw[t] = larger(smaller(cap_mw, reach_mw) - mw[t], 0);
            cost += running_cost(model, mw[t]);
            reach_mw = mw[t] + model->limits.up_mw;
        }
    }
    schedule->cost = cost + plan_start_costs(model, plan);
}

double unit_best_response(const UnitModel *model, const UnitOffered *offered,
                          UnitSchedule *schedule)
{
    UnitDay day;
    if (!read_offer(model, offered, &day))
        return INFINITY;
    Unramped unramped;
    unramped_search(&day, &unramped);
    const UnitPlan *plan = &unramped.plan;
    if (plan->net_cost == INFINITY)
        return INFINITY;
    double mw[PERIODS_MAX];
    UnitPlan ramped;
    if (!unramped_outputs(&day, &unramped, mw)) {
        ramped_search(&day, &unramped, &ramped, mw);
        plan = &ramped;
    }
    if (schedule != NULL)
        write_schedule(model, plan, mw, schedule);
    int periods_on = 0;
    for (int i = 0; i < plan->spell_count; i++)
        periods_on += plan->spells[i].end - plan->spells[i].start;
    return plan->net_cost + periods_on * ON_BONUS;
}
