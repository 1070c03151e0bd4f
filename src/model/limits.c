#include "model/limits.h"

#include <math.h>

#include "base/numbers.h"

int periods_in(const Market *market, double hours)
{
    return (int)clamp(ceil(hours / market->period_hours - 1e-9), 0, market->period_count);
}

static int at_least_one(int periods)
{
    return periods > 1 ? periods : 1;
}

UnitLimits unit_limits(const Market *market, const Unit *unit)
{
    double up_mw = smaller(unit->ramp_up_mw_per_hour * market->period_hours, unit->max_mw);
    double down_mw = smaller(unit->ramp_down_mw_per_hour * market->period_hours, unit->max_mw);
    double held_hours = unit->initial.on ? unit->min_up_hours : unit->min_down_hours;
    return (UnitLimits){
        .up_mw = up_mw,
        .down_mw = down_mw,
        .start_mw = unit->has_start_mw ? unit->start_mw : larger(unit->min_mw, up_mw),
        .stop_mw = unit->has_stop_mw ? unit->stop_mw : larger(unit->min_mw, down_mw),
        .up_periods = at_least_one(periods_in(market, unit->min_up_hours)),
        .down_periods = at_least_one(periods_in(market, unit->min_down_hours)),
        .held_periods =
            unit->initial.given ? periods_in(market, held_hours - unit->initial.hours) : 0,
    };
}

LineLimits line_limits(const Market *market, const Line *line)
{
    double widest_mw = 0;
    for (int t = 0; t < market->period_count; t++)
        widest_mw = larger(widest_mw, line->max_mw[t]);
    return (LineLimits){
        .ramp_mw = smaller(line->ramp_mw_per_hour * market->period_hours, widest_mw),
        .hold_periods = at_least_one(periods_in(market, line->hold_hours)),
    };
}

double unit_hourly_cost(const Unit *unit, double mw)
{
    double cost = unit->no_load_cost;
    double from_mw = 0;
    for (int s = 0; s < unit->step_count; s++) {
        cost += unit->steps[s].price * clamp(mw - from_mw, 0, unit->steps[s].to_mw - from_mw);
        from_mw = unit->steps[s].to_mw;
    }
    return cost;
}

double unit_start_cost(const Unit *unit, double hours_off)
{
    double cost = unit->start_cost;
    for (int k = 0; k < unit->cold_start_count; k++)
        if (hours_off >= unit->cold_starts[k].after_hours - 1e-9)
            cost = unit->cold_starts[k].cost;
    return cost;
}
