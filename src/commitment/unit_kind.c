#include "commitment/unit_kind.h"

#include <math.h>

#include "base/numbers.h"

static bool same_offer(const Unit *a, const Unit *b)
{
    bool same = a->step_count == b->step_count && a->no_load_cost == b->no_load_cost &&
                a->start_cost == b->start_cost;
    for (int s = 0; same && s < a->step_count; s++)
        same = a->steps[s].to_mw == b->steps[s].to_mw && a->steps[s].price == b->steps[s].price;
    return same;
}

static bool same_limits(const Market *market, const Unit *a, const Unit *b)
{
    UnitLimits x = unit_limits(market, a);
    UnitLimits y = unit_limits(market, b);
    bool same = a->min_mw == b->min_mw && a->max_mw == b->max_mw && a->must_run == b->must_run &&
                a->initial.given == b->initial.given && a->initial.on == b->initial.on &&
                a->initial.mw == b->initial.mw && x.up_mw == y.up_mw && x.down_mw == y.down_mw &&
                x.up_periods == y.up_periods && x.down_periods == y.down_periods &&
                x.held_periods == y.held_periods;
    for (int t = 0; same && t < market->period_count; t++)
        same = a->available_mw[t] == b->available_mw[t];
    return same;
}

static bool alike(const Market *market, const Area *area, int a, int b)
{
    bool same = same_offer(&area->units[a], &area->units[b]) &&
                same_limits(market, &area->units[a], &area->units[b]);
    for (int k = 0; same && k < area->security_count; k++)
        same = area->security[k].unit_factors[a] == area->security[k].unit_factors[b];
    return same;
}

static bool runs_for_nothing(const Unit *unit)
{
    bool may_need_start = unit->initial.given && !unit->initial.on;
    return unit->min_mw == 0 && unit->no_load_cost <= 0 &&
           (unit->start_cost == 0 || !may_need_start);
}

UnitKind *unit_kinds(Arena *arena, const Market *market, const Area *area, int *kind_count)
{
    UnitKind *kinds = ARENA_ARRAY(arena, UnitKind, area->unit_count);
    int count = 0;
    for (int u = 0; u < area->unit_count; u++) {
        const Unit *unit = &area->units[u];
        if (u == 0 || !alike(market, area, u - 1, u))
            kinds[count++] = (UnitKind){
                .unit = unit,
                .first_unit = u,
                .period_count = market->period_count,
                .start_cost_an_hour = unit->start_cost / market->period_hours,
                .limits = unit_limits(market, unit),
                .has_choice = !unit->must_run && !runs_for_nothing(unit),
            };
        kinds[count - 1].count++;
    }
    *kind_count = count;
    return kinds;
}

static bool was_on(const UnitKind *kind, const bool *on, int period)
{
    if (period > 0)
        return on[period - 1];
    return kind->unit->initial.given ? kind->unit->initial.on : on[0];
}

bool kind_starts(const UnitKind *kind, const bool *on, int period)
{
    return on[period] && !was_on(kind, on, period);
}

bool kind_stops(const UnitKind *kind, const bool *on, int period)
{
    return !on[period] && was_on(kind, on, period);
}

void kind_envelope(const UnitKind *kind, const bool *on, double *low_mw, double *high_mw)
{
    const Unit *unit = kind->unit;
    const UnitLimits *limits = &kind->limits;
    Range before =
        unit->initial.given ? (Range){unit->initial.mw, unit->initial.mw} : (Range){0, INFINITY};
    for (int t = 0; t < kind->period_count; t++) {
        double reach_mw = kind_starts(kind, on, t) ? limits->start_mw : before.high + limits->up_mw;
        double floor_mw = unit_availability_falls(unit, t) ? 0 : before.low - limits->down_mw;
        before.low = low_mw[t] = on[t] ? larger(unit->min_mw, floor_mw) : 0;
        before.high = high_mw[t] = on[t] ? smaller(unit->available_mw[t], reach_mw) : 0;
    }
    for (int t = kind->period_count - 1; t >= 0; t--) {
        if (t + 1 < kind->period_count && !unit_availability_falls(unit, t + 1))
            high_mw[t] =
                smaller(high_mw[t], on[t + 1] ? high_mw[t + 1] + limits->down_mw : limits->stop_mw);
        low_mw[t] = smaller(low_mw[t], high_mw[t]);
    }
}

double kind_start_costs(const UnitKind *kind, const bool *on)
{
    int starts = 0;
    for (int t = 0; t < kind->period_count; t++)
        starts += kind_starts(kind, on, t);
    return starts * kind->start_cost_an_hour;
}
