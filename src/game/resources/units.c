/* An area's alike units as assets. */
#include <math.h>
#include <string.h>

#include "model/unit_room.h"
#include "resource.h"

static double respond(const Asset *kind, const Quote *quote, const bool *plan, Schedule *schedule)
{
    signed char forced[PERIODS_MAX];
    bool paid_for_reserve = false;
    for (int t = 0; t < kind->period_count; t++) {
        if (plan != NULL && kind->forced != NULL && kind->forced[t] == !plan[t])
            return INFINITY;
        forced[t] = (signed char)(plan != NULL && plan[t]);
        paid_for_reserve |= quote->reserve_price[t] > 0;
    }
    UnitSchedule best;
    UnitOffered offered = {.energy_price = quote->price,
                           .reserve_price = paid_for_reserve ? quote->reserve_price : NULL,
                           .forced = plan != NULL ? forced : kind->forced};
    double net_cost = unit_best_response(kind->unit_model, &offered, &best);
    if (isinf(net_cost))
        return net_cost;
    size_t periods = kind->period_count;
    memcpy(schedule->plan, best.on, periods * sizeof *best.on);
    memcpy(schedule->mw, best.mw, periods * sizeof *best.mw);
    memcpy(schedule->reserve_mw, best.reserve_mw, periods * sizeof *best.reserve_mw);
    schedule->cost = best.cost / kind->period_hours;
    return net_cost / kind->period_hours;
}

static void limit(const Asset *kind, Group *group)
{
    const Unit *unit = kind->unit;
    unit_plan_envelope(kind->unit_model, group->plan, group->low_mw, group->high_mw,
                       group->reach_mw);
    if (unit->initial.given && unit->initial.on)
        group->reach_mw[0] = smaller(group->reach_mw[0], unit->initial.mw + kind->up_mw);
    group->plan_cost = unit_plan_start_costs(kind->unit_model, group->plan) / kind->period_hours;
    for (int t = 0; t < kind->period_count; t++) {
        group->length[t] = 1;
        group->ramps[t] = t > 0 && group->plan[t - 1] && group->plan[t];
        group->plan_cost += group->plan[t] ? unit->no_load_cost : 0;
    }
}

static const AssetType UNITS = {respond, limit};

static bool is_like_the_last(const Board *board, const Area *area, const UnitResult *kept_on, int u)
{
    bool same =
        u > 0 && units_alike(board->market, &area->units[u - 1], &area->units[u]) &&
        (kept_on == NULL || memcmp(kept_on[u - 1].on, kept_on[u].on, board->period_count) == 0);
    for (int k = 0; same && k < area->security_count; k++)
        same = area->security[k].unit_factors[u - 1] == area->security[k].unit_factors[u];
    return same;
}

static void list_effects(AreaState *state, Asset *kind)
{
    const Area *area = state->area;
    kind->effects = ARENA_ARRAY(state->arena, Effect, 1 + area->security_count);
    kind->effects[kind->effect_count++] = (Effect){&state->goods[GOOD_ENERGY], 1};
    for (int k = 0; k < area->security_count; k++) {
        double factor = area->security[k].import - area->security[k].unit_factors[kind->first_unit];
        if (factor != 0)
            kind->effects[kind->effect_count++] = (Effect){&state->goods[TRADED_GOODS + k], factor};
    }
}

static Asset open_kind(const Board *board, AreaState *state, int u, const bool *kept_on)
{
    const Unit *unit = &state->area->units[u];
    UnitLimits limits = unit_limits(board->market, unit);
    Asset kind = {.type = &UNITS,
                  .arena = state->arena,
                  .period_count = board->period_count,
                  .period_hours = board->market->period_hours,
                  .has_choice = !unit->must_run,
                  .size_mw = clamp(unit->max_mw, 1e-6 * state->size_mw, state->size_mw),
                  .steps = unit->steps,
                  .step_count = unit->step_count,
                  .up_mw = limits.up_mw,
                  .down_mw = ARENA_ARRAY(state->arena, double, board->period_count),
                  .available_mw = unit->available_mw,
                  .reserve = state->reserve,
                  .unit = unit,
                  .unit_model = unit_model_new(state->arena, board->market, unit),
                  .first_unit = u};
    kind.stiffness = firm_stiffness(state, kind.size_mw);
    list_effects(state, &kind);
    Schedule always = {0};
    unit_always_on(board->market, unit, always.plan);
    signed char *kept =
        kept_on != NULL ? ARENA_ARRAY(state->arena, signed char, board->period_count) : NULL;
    for (int t = 0; t < board->period_count; t++) {
        kind.down_mw[t] = unit_availability_falls(unit, t) ? unit->max_mw : limits.down_mw;
        if (kept != NULL)
            kept[t] = kept_on[t] && always.plan[t] ? 1 : -1;
    }
    kind.forced = kept;
    asset_group(&kind, &always);
    return kind;
}

void units_open(const Board *board, AreaState *state)
{
    const Area *area = state->area;
    const Result *kept_on = board->kept_on;
    const UnitResult *kept = kept_on != NULL ? kept_on->areas[state - board->areas].units : NULL;
    state->assets =
        ARENA_ARRAY(state->arena, Asset, area->unit_count + state->account->inbound_count);
    for (int u = 0; u < area->unit_count; u++) {
        if (!is_like_the_last(board, area, kept, u))
            state->assets[state->kind_count++] =
                open_kind(board, state, u, kept != NULL ? kept[u].on : NULL);
        Asset *kind = &state->assets[state->kind_count - 1];
        kind->groups->count = ++kind->count;
    }
    state->asset_count = state->kind_count;
}
