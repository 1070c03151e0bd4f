#include "model/unit_run.h"

#include <math.h>

#include "base/numbers.h"
#include "model/limits.h"

double unit_run_start_cost(const Market *market, const Unit *unit, const bool *on)
{
    bool was_on = unit->initial.given ? unit->initial.on : on[0];
    double hours_off = was_on ? 0 : unit->initial.given ? unit->initial.hours : INFINITY;
    double cost = 0;
    for (int t = 0; t < market->period_count; was_on = on[t++]) {
        if (on[t] && !was_on)
            cost += unit_start_cost(unit, hours_off);
        hours_off = on[t] ? 0 : hours_off + market->period_hours;
    }
    return cost;
}

double unit_run_cost(const Market *market, const Unit *unit, const UnitResult *run)
{
    double hourly_costs = 0;
    for (int t = 0; t < market->period_count; t++)
        hourly_costs += run->on[t] ? unit_hourly_cost(unit, run->mw[t]) : 0;
    return hourly_costs * market->period_hours + unit_run_start_cost(market, unit, run->on);
}

void unit_run_add_reserve(const Market *market, const Unit *unit, const UnitResult *run,
                          double *reserve_mw)
{
    UnitLimits limits = unit_limits(market, unit);
    double reach_mw = !unit->initial.given ? INFINITY
                      : unit->initial.on   ? unit->initial.mw + limits.up_mw
                                           : limits.start_mw;
    for (int t = 0; t < market->period_count; t++) {
        bool chooses_to_stop = t + 1 < market->period_count && !run->on[t + 1] &&
                               !unit_availability_falls(unit, t + 1);
        double most_mw = smaller(unit->available_mw[t], reach_mw);
        most_mw = chooses_to_stop ? smaller(most_mw, limits.stop_mw) : most_mw;
        reserve_mw[t] += run->on[t] ? larger(most_mw - run->mw[t], 0) : 0;
        reach_mw = run->on[t] ? run->mw[t] + limits.up_mw : limits.start_mw;
    }
}
