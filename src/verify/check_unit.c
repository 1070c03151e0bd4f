#include "base/numbers.h"
#include "checks.h"
#include "model/limits.h"

static const Rule OUTPUT = {"mw", "the output", TOLERANCE_MW};
static const Rule RAMP = {"mw", "the change in output", TOLERANCE_MW};
static const Rule OUTAGE = {"on", "the state during an outage", 0};
static const Rule UP_TIME = {"on", "the hours run before the stop", 1e-9};
static const Rule DOWN_TIME = {"on", "the hours off before the start", 1e-9};
static const Rule MUST_RUN = {"on", "the state of a must-run unit", 0};

static void check_output(const Market *market, const Unit *unit, const UnitResult *plan,
                         Place *place)
{
    UnitLimits limits = unit_limits(market, unit);
    bool was_on = unit->initial.given ? unit->initial.on : plan->on[0];
    double was_mw = unit->initial.given ? unit->initial.mw : plan->mw[0];
    for (int t = 0; t < market->period_count; t++) {
        bool on = plan->on[t];
        expect_within(place, OUTAGE, t, on, (Range){0, unit_can_run(unit, t)});
        expect_within(place, OUTPUT, t, plan->mw[t],
                      (Range){on * unit->min_mw, on * unit->available_mw[t]});
        double down_mw = on ? limits.down_mw : limits.stop_mw;
        expect_within(place, RAMP, t, plan->mw[t] - was_mw,
                      (Range){unit_availability_falls(unit, t) ? -INFINITY : -down_mw,
                              was_on ? limits.up_mw : limits.start_mw});
        was_on = on;
        was_mw = plan->mw[t];
    }
}

/* A must-run unit is off only in an outage, or while its minimum down time lasts. */
static void check_times(const Market *market, const Unit *unit, const UnitResult *plan,
                        Place *place)
{
    bool was_on = unit->initial.given ? unit->initial.on : plan->on[0];
    double hours = unit->initial.given ? smaller(unit->initial.hours, 1e9) : 1e9;
    for (int t = 0; t < market->period_count; t++) {
        bool on = plan->on[t];
        if (was_on && !on && unit_can_run(unit, t))
            expect_within(place, UP_TIME, t, hours, (Range){unit->min_up_hours, INFINITY});
        if (on && !was_on)
            expect_within(place, DOWN_TIME, t, hours, (Range){unit->min_down_hours, INFINITY});
        bool may_run = unit_can_run(unit, t) && (was_on || hours >= unit->min_down_hours - 1e-9);
        if (unit->must_run && may_run)
            expect_within(place, MUST_RUN, t, on, exactly(1));
        hours = (on == was_on ? hours : 0) + market->period_hours;
        was_on = on;
    }
}

void check_unit(const Market *market, const Unit *unit, const UnitResult *plan, Place *place)
{
    check_output(market, unit, plan, place);
    check_times(market, unit, plan, place);
}
