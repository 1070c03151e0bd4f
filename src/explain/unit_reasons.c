#include "explain/unit_reasons.h"

#include <math.h>
#include <string.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "model/limits.h"
#include "worth.h"

typedef struct {
    const Market *market;
    const Unit *unit;
    const UnitModel *model;
    const double *energy_price, *reserve_price;
    double security_worth[PERIODS_MAX]; /* of a MWh, under the area's security limits */
} Prospects;

static UnitAccount account_for(const Prospects *prospects, const UnitSchedule *schedule)
{
    const Unit *unit = prospects->unit;
    double hours = prospects->market->period_hours;
    UnitAccount account = {.schedule = *schedule,
                           .start_cost = unit_plan_start_costs(prospects->model, schedule->on)};
    for (int t = 0; t < prospects->market->period_count; t++) {
        if (!schedule->on[t])
            continue;
        double mwh = schedule->mw[t] * hours;
        account.energy_mwh += mwh;
        account.energy_income += mwh * prospects->energy_price[t];
        account.security_income += mwh * prospects->security_worth[t];
        account.reserve_income += schedule->reserve_mw[t] * hours * prospects->reserve_price[t];
        account.no_load_cost += unit->no_load_cost * hours;
        account.offer_cost +=
            (unit_hourly_cost(unit, schedule->mw[t]) - unit->no_load_cost) * hours;
    }
    account.profit = account.energy_income + account.reserve_income + account.security_income -
                     account.offer_cost - account.no_load_cost - account.start_cost;
    return account;
}

/* A result does not list reserve: a unit holds all that it could add. */
static UnitAccount scheduled_account(const Prospects *prospects, const UnitResult *cleared)
{
    const UnitState *initial = &prospects->unit->initial;
    double up_mw = unit_limits(prospects->market, prospects->unit).up_mw;
    double low_mw[PERIODS_MAX];
    double high_mw[PERIODS_MAX];
    double reach_mw[PERIODS_MAX] = {0};
    unit_plan_envelope(prospects->model, cleared->on, low_mw, high_mw, reach_mw);
    UnitSchedule schedule = {0};
    double ramp_reach_mw = initial->given && initial->on ? initial->mw + up_mw : INFINITY;
    for (int t = 0; t < prospects->market->period_count; t++) {
        schedule.on[t] = cleared->on[t];
        schedule.mw[t] = cleared->mw[t];
        schedule.reserve_mw[t] = larger(smaller(reach_mw[t], ramp_reach_mw) - cleared->mw[t], 0);
        ramp_reach_mw = cleared->on[t] ? cleared->mw[t] + up_mw : INFINITY;
    }
    return account_for(prospects, &schedule);
}

/* The best plan that is on in the period; false if there is none. */
static bool best_running_in(const Prospects *prospects, int period, UnitAccount *account)
{
    signed char forced[PERIODS_MAX];
    memset(forced, -1, sizeof forced);
    forced[period] = 1;
    double worth[PERIODS_MAX];
    for (int t = 0; t < prospects->market->period_count; t++)
        worth[t] = prospects->energy_price[t] + prospects->security_worth[t];
    UnitOffered offered = {worth, prospects->reserve_price, .forced = forced};
    UnitSchedule best;
    if (isinf(unit_best_response(prospects->model, &offered, &best)))
        return false;
    *account = account_for(prospects, &best);
    return true;
}

static UnitVerdict judge(const Market *market, const UnitAccount *scheduled,
                         const UnitAccount *running)
{
    double change = running->profit - scheduled->profit;
    double security_change = running->security_income - scheduled->security_income;
    /* What rounding the published prices can make of the difference in energy. */
    double noise = 0;
    for (int t = 0; t < market->period_count; t++)
        noise += fabs(running->schedule.mw[t] - scheduled->schedule.mw[t]) * market->period_hours /
                 STEPS_PER_PRICE;
    if (fabs(change) <= noise)
        return UNIT_BREAKS_EVEN;
    if (change > 0)
        return UNIT_WOULD_GAIN;
    return change - security_change > noise ? UNIT_SECURITY_LIMIT : UNIT_WOULD_LOSE;
}

static UnitVerdict judge_day(const Market *market, const UnitReasons *reasons)
{
    bool has_outage_only = true;
    for (int t = 0; t < market->period_count; t++) {
        if (reasons->periods[t].verdict == UNIT_RAN)
            return UNIT_RAN;
        has_outage_only &= reasons->periods[t].verdict == UNIT_OUTAGE;
    }
    if (reasons->best_running != NULL)
        return judge(market, &reasons->scheduled, reasons->best_running);
    return has_outage_only ? UNIT_OUTAGE : UNIT_MINIMUM_DOWN_TIME;
}

static Prospects prospects_of(Arena *arena, const Market *market, const Result *result, Maker maker)
{
    const Unit *unit = &market->areas[maker.area].units[maker.unit];
    const AreaResult *own = &result->areas[maker.area];
    Prospects prospects = {market, unit, unit_model_new(arena, market, unit), own->energy_price,
                           .reserve_price = own->reserve_price};
    Inquiry *inquiry = inquiry_new(arena, market, result);
    energy_worth(inquiry, maker, prospects.security_worth);
    for (int t = 0; t < market->period_count; t++)
        prospects.security_worth[t] -= inquiry_prices(inquiry, maker.area).energy[t];
    return prospects;
}

const UnitReasons *explain_unit(Arena *arena, const Market *market, const Result *result, int area,
                                int unit)
{
    Prospects prospects = prospects_of(arena, market, result, (Maker){area, ROLE_UNIT, unit});
    const UnitResult *cleared = &result->areas[area].units[unit];
    UnitReasons *reasons = ARENA_ARRAY(arena, UnitReasons, 1);
    reasons->scheduled = scheduled_account(&prospects, cleared);
    UnitAccount *best = ARENA_ARRAY(arena, UnitAccount, 1);
    for (int t = 0; t < market->period_count; t++) {
        UnitPeriodReason *period = &reasons->periods[t];
        UnitVerdict bar = unit_can_run(prospects.unit, t) ? UNIT_MINIMUM_DOWN_TIME : UNIT_OUTAGE;
        *period = (UnitPeriodReason){cleared->on[t] ? UNIT_RAN : bar, NAN};
        UnitAccount running;
        if (!best_running_in(&prospects, t, &running))
            continue;
        if (reasons->best_running == NULL || running.profit > best->profit) {
            *best = running;
            reasons->best_running = best;
        }
        if (!cleared->on[t])
            *period = (UnitPeriodReason){judge(market, &reasons->scheduled, &running),
                                         running.profit - reasons->scheduled.profit};
    }
    reasons->verdict = judge_day(market, reasons);
    return reasons;
}
