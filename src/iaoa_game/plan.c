#include "plan.h"

#include "base/numbers.h"

/* A unit's state on the way through the day. */
typedef struct {
    bool on;
    int held_periods; /* that its minimum time still covers */
    double least_mw;  /* to which it can have ramped down */
} Run;

void plan_find_outputs(Plan *plan)
{
    double reach_mw[PERIODS_MAX];
    unit_plan_envelope(plan->kind->unit_model, plan->on, plan->low_mw, plan->high_mw, reach_mw);
}

static bool may_switch(const Plan *plan, const Run *run, int t)
{
    bool ramped_down = !run->on || run->least_mw <= plan->limits.stop_mw ||
                       unit_availability_falls(plan->kind->unit, t);
    return run->held_periods <= 0 && ramped_down;
}

void plan_repair(Plan *plan)
{
    const Asset *kind = plan->kind;
    const Unit *unit = kind->unit;
    Run run = {unit->initial.on, plan->limits.held_periods, unit->initial.mw};
    if (!unit->initial.given)
        run = (Run){.on = plan->on[0] && unit_can_run(unit, 0)};
    for (int t = 0; t < kind->period_count; t++) {
        bool on = unit_can_run(unit, t) && (may_switch(plan, &run, t) ? plan->on[t] : run.on);
        if (on != run.on)
            run = (Run){on, on ? plan->limits.up_periods : plan->limits.down_periods, 0};
        run.held_periods--;
        run.least_mw = unit_availability_falls(unit, t) ? 0 : run.least_mw - plan->limits.down_mw;
        plan->on[t] = on;
    }
    plan_find_outputs(plan);
}

Range plan_reach(const Plan *plan, const UnitResult *schedule, int period)
{
    Range mw = {plan->low_mw[period], plan->high_mw[period]};
    if (period == 0 || !plan->on[period - 1] || !schedule->on[period - 1])
        return mw;
    double before_mw = schedule->mw[period - 1];
    mw.high = clamp(before_mw + plan->limits.up_mw, mw.low, mw.high);
    if (!unit_availability_falls(plan->kind->unit, period))
        mw.low = clamp(before_mw - plan->limits.down_mw, mw.low, mw.high);
    return mw;
}
