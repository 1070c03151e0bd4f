#include "game/moves.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "model/unit_room.h"

static UnitGroup *take_group(AreaState *state, int periods)
{
    UnitGroup *group = state->spare_groups;
    if (group != NULL) {
        state->spare_groups = group->next;
        return group;
    }
    Arena *arena = state->arena;
    group = ARENA_ARRAY(arena, UnitGroup, 1);
    *group = (UnitGroup){.on = ARENA_ARRAY(arena, bool, periods),
                         .low_mw = ARENA_ARRAY(arena, double, periods),
                         .high_mw = ARENA_ARRAY(arena, double, periods),
                         .mw = ARENA_ARRAY(arena, double, periods),
                         .ramp_price = ARENA_ARRAY(arena, double, periods),
                         .in_play = ARENA_ARRAY(arena, bool, periods),
                         .ramp_in_play = ARENA_ARRAY(arena, bool, periods)};
    return group;
}

static void dispatch_like(const UnitKind *kind, const UnitGroup *model, const double *wanted_mw,
                          UnitGroup *group)
{
    for (int t = 0; t < kind->period_count; t++) {
        double mw = wanted_mw != NULL ? wanted_mw[t] : 0;
        if (model != NULL && model->on[t] && (model->mw[t] < model->high_mw[t] || !wanted_mw))
            mw = model->mw[t];
        if (t > 0 && group->on[t - 1]) {
            mw = smaller(mw, group->mw[t - 1] + kind->limits.up_mw);
            mw = larger(mw, group->mw[t - 1] - kind->limits.down_mw);
        }
        group->mw[t] = clamp(mw, group->low_mw[t], group->high_mw[t]);
        group->ramp_price[t] = 0;
        group->in_play[t] = group->ramp_in_play[t] = false;
    }
}

UnitGroup *alike_group(AreaState *state, AlikeUnits *alike, const bool *on, const double *wanted_mw)
{
    const UnitKind *kind = alike->kind;
    UnitGroup **end = &alike->groups;
    for (; *end != NULL; end = &(*end)->next)
        if (memcmp((*end)->on, on, kind->period_count) == 0)
            return *end;
    UnitGroup *group = take_group(state, kind->period_count);
    group->next = NULL;
    group->count = group->price_room = 0;
    group->any_in_play = false;
    memcpy(group->on, on, kind->period_count);
    kind_envelope(kind, on, group->low_mw, group->high_mw);
    dispatch_like(kind, alike_largest_group(alike), wanted_mw, group);
    return *end = group;
}

static int larger_units_first(const void *left, const void *right, void *kinds)
{
    int a = *(const int *)left, b = *(const int *)right;
    double a_mw = ((const AlikeUnits *)kinds)[a].kind->unit->max_mw;
    double b_mw = ((const AlikeUnits *)kinds)[b].kind->unit->max_mw;
    return a_mw != b_mw ? (a_mw < b_mw) - (a_mw > b_mw) : a - b;
}

void kinds_open(const Board *board, AreaState *state)
{
    const UnitKind *kinds =
        unit_kinds(state->arena, board->market, state->area, &state->alike_count);
    state->kinds = ARENA_ARRAY(state->arena, AlikeUnits, state->alike_count);
    state->largest_first = ARENA_ARRAY(state->arena, int, state->alike_count);
    for (int f = 0; f < state->alike_count; f++) {
        bool on[PERIODS_MAX];
        unit_always_on(board->market, kinds[f].unit, on);
        state->kinds[f].kind = &kinds[f];
        alike_group(state, &state->kinds[f], on, NULL)->count = kinds[f].count;
        state->largest_first[f] = f;
    }
    qsort_r(state->largest_first, state->alike_count, sizeof(int), larger_units_first,
            state->kinds);
}

UnitGroup *alike_largest_group(const AlikeUnits *alike)
{
    UnitGroup *largest = alike->groups;
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next)
        largest = group->count > largest->count ? group : largest;
    return largest;
}

void alike_drop_empty(AreaState *state, AlikeUnits *alike)
{
    for (UnitGroup **place = &alike->groups; *place != NULL;) {
        UnitGroup *group = *place;
        if (group->count > 0) {
            place = &group->next;
            continue;
        }
        *place = group->next;
        group->next = state->spare_groups;
        state->spare_groups = group;
    }
}

/* Output displaces imports, so against a security limit it counts by the difference. */
double alike_factor(const AreaState *state, const AlikeUnits *alike, int good)
{
    if (good < TRADED_GOODS)
        return good == GOOD_ENERGY;
    const SecurityLimit *limit = &state->area->security[good - TRADED_GOODS];
    return limit->import - limit->unit_factors[alike->kind->first_unit];
}

void alike_prices(const AreaState *state, const AlikeUnits *alike, double *price)
{
    int periods = alike->kind->period_count;
    memcpy(price, state->goods[GOOD_ENERGY].own_price, periods * sizeof *price);
    for (int g = TRADED_GOODS; g < state->good_count; g++) {
        double factor = alike_factor(state, alike, g);
        for (int t = 0; t < periods; t++)
            price[t] += factor * state->goods[g].own_price[t];
    }
}

double group_cost(const UnitKind *kind, const UnitGroup *group)
{
    double cost = kind_start_costs(kind, group->on);
    double last_mw = -1, last_cost = 0; /* most units sit still for most of the day */
    for (int t = 0; t < kind->period_count; t++) {
        if (!group->on[t])
            continue;
        if (group->mw[t] != last_mw) {
            last_mw = group->mw[t];
            last_cost = unit_hourly_cost(kind->unit, last_mw);
        }
        cost += last_cost;
    }
    return cost;
}
