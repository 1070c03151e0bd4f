/* An asset's groups, and what they cost and earn. */
#include "game/asset.h"

#include <string.h>

#include "base/numbers.h"

void asset_quote(const Asset *asset, Quote *quote)
{
    for (int t = 0; t < asset->period_count; t++) {
        quote->price[t] = 0;
        quote->reserve_price[t] =
            asset->reserve != NULL ? larger(asset->reserve->own_price[t], 0) : 0;
    }
    for (const Effect *e = asset->effects; e < asset->effects + asset->effect_count; e++)
        for (int t = 0; t < asset->period_count; t++)
            quote->price[t] += e->factor * e->good->own_price[t];
}

double asset_respond(const Asset *asset, const Quote *quote, const bool *plan, Schedule *schedule)
{
    return asset->type->respond(asset, quote, plan, schedule);
}

Group *group_new(Arena *arena, int period_count)
{
    Group *group = ARENA_ARRAY(arena, Group, 1);
    double **series[] = {&group->mw,      &group->from_mw,    &group->to_mw,    &group->low_mw,
                         &group->high_mw, &group->ramp_price, &group->above_mw, &group->reach_mw};
    for (int i = 0; i < COUNT_OF(series); i++)
        *series[i] = ARENA_ARRAY(arena, double, period_count);
    group->plan = ARENA_ARRAY(arena, bool, period_count);
    group->ramp_in_play = ARENA_ARRAY(arena, bool, period_count);
    group->ramps = ARENA_ARRAY(arena, bool, period_count);
    group->length = ARENA_ARRAY(arena, unsigned char, period_count);
    return group;
}

Group *asset_find_group(const Asset *asset, const bool *plan)
{
    Group *group = asset->groups;
    while (group != NULL && memcmp(group->plan, plan, asset->period_count) != 0)
        group = group->next;
    return group;
}

Group *asset_group(Asset *asset, const Schedule *schedule)
{
    Group *group = asset_find_group(asset, schedule->plan);
    return group != NULL ? group : asset_add_group(asset, schedule);
}

Group *asset_add_group(Asset *asset, const Schedule *schedule)
{
    Group *group = asset->spare_groups != NULL ? asset->spare_groups
                                               : group_new(asset->arena, asset->period_count);
    asset->spare_groups = group->next;
    group->next = NULL;
    group->count = group->idle_steps = 0;
    memcpy(group->plan, schedule->plan, asset->period_count);
    asset->type->limit(asset, group);
    for (int t = 0; t < asset->period_count; t++) {
        group->mw[t] = clamp(schedule->mw[t], group->low_mw[t], group->high_mw[t]);
        group->from_mw[t] = group->to_mw[t] = group->mw[t];
        group->ramp_price[t] = 0;
        group->ramp_in_play[t] = false;
    }
    Group **end = &asset->groups;
    while (*end != NULL)
        end = &(*end)->next;
    return *end = group;
}

Group *asset_largest_group(const Asset *asset)
{
    Group *largest = asset->groups;
    for (Group *group = asset->groups; group != NULL; group = group->next)
        largest = group->count > largest->count ? group : largest;
    return largest;
}

void asset_drop_idle(Asset *asset, int steps)
{
    for (Group **place = &asset->groups; *place != NULL;) {
        Group *group = *place;
        if (group->count > 0 || group->idle_steps < steps) {
            place = &group->next;
            continue;
        }
        *place = group->next;
        group->next = asset->spare_groups;
        asset->spare_groups = group;
    }
}

void asset_move_member(Asset *asset, Group *from, const Schedule *to)
{
    from->count--;
    asset_group(asset, to)->count++;
    asset_drop_idle(asset, 0);
}

static double steps_cost(const Asset *asset, double mw)
{
    double cost = 0, from_mw = 0;
    for (const CostStep *step = asset->steps;
         step < asset->steps + asset->step_count && mw > from_mw; step++) {
        cost += step->price * (smaller(mw, step->to_mw) - from_mw);
        from_mw = step->to_mw;
    }
    return cost;
}

double group_cost(const Asset *asset, const Group *group, const double *mw)
{
    double cost = group->plan_cost;
    double last_mw = 0, last_cost = 0; /* most units sit still for most of the day */
    for (int t = 0; t < asset->period_count; t++) {
        if (mw[t] != last_mw) {
            last_mw = mw[t];
            last_cost = steps_cost(asset, last_mw);
        }
        cost += last_cost;
    }
    return cost;
}

double group_net_cost(const Asset *asset, const Group *group, const Quote *quote)
{
    double cost = group_cost(asset, group, group->mw);
    for (int t = 0; t < asset->period_count; t++) {
        cost -= quote->price[t] * group->mw[t];
        if (quote->reserve_price[t] > 0)
            cost -= quote->reserve_price[t] * group_reserve_mw(asset, group, group->mw, t);
    }
    return cost;
}
