#include "model/unit_room.h"

#include "base/numbers.h"
#include "model/limits.h"

void unit_always_on(const Market *market, const Unit *unit, bool *on)
{
    UnitLimits limits = unit_limits(market, unit);
    bool was_on = unit->initial.given && unit->initial.on;
    int free_from = was_on ? 0 : limits.held_periods;
    for (int t = 0; t < market->period_count; t++) {
        on[t] = t >= free_from && unit_can_run(unit, t);
        if (was_on && !on[t])
            free_from = t + limits.down_periods;
        was_on = on[t];
    }
}

void unit_add_highest_output(const Market *market, const Unit *unit, double *mw)
{
    UnitLimits limits = unit_limits(market, unit);
    bool on[PERIODS_MAX];
    unit_always_on(market, unit, on);
    bool was_on = !unit->initial.given || unit->initial.on;
    double output_mw = unit->initial.given ? unit->initial.mw : unit->max_mw;
    for (int t = 0; t < market->period_count; t++) {
        double reach_mw = was_on ? output_mw + limits.up_mw : limits.start_mw;
        output_mw = on[t] ? smaller(reach_mw, unit->available_mw[t]) : 0;
        mw[t] += output_mw;
        was_on = on[t];
    }
}
