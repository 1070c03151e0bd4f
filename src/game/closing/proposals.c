/* In a closing in mixed plans, each asset keeps proposing its best response as a new group. */
#include <math.h>
#include <string.h>

#include "steps.h"

/* An empty group stays on offer this long: longer spares proposing it again, and costs a column. */
static const int IDLE_STEPS_MAX = 5;

static void absorb(const Asset *asset, Group *into, Group *group)
{
    double share = group->count / (into->count + group->count);
    for (int t = 0; t < asset->period_count; t++) {
        into->mw[t] += share * (group->mw[t] - into->mw[t]);
        into->from_mw[t] = smaller(into->from_mw[t], into->mw[t]);
        into->to_mw[t] = larger(into->to_mw[t], into->mw[t]);
    }
    into->count += group->count;
    group->count = 0;
    group->idle_steps = IDLE_STEPS_MAX;
}

void asset_tidy_groups(Asset *asset, bool keep_idle)
{
    for (Group *group = asset->groups; group != NULL; group = group->next) {
        group->idle_steps = group->count > 0 ? 0 : group->idle_steps + 1;
        for (Group *into = asset->groups; group->count > 0 && into != group; into = into->next)
            if (into->count > 0 &&
                (!keep_idle || into->count + group->count >= FLEXIBLE_COUNT_MIN) &&
                memcmp(into->plan, group->plan, asset->period_count) == 0)
                absorb(asset, into, group);
    }
    asset_drop_idle(asset, keep_idle ? IDLE_STEPS_MAX : 0);
}

/* Whether the programme already lets the asset do as well as this. */
static bool is_on_offer(const Asset *asset, const Schedule *schedule, double net_cost)
{
    for (const Group *group = asset->groups; group != NULL; group = group->next)
        if (group->net_cost <= net_cost ||
            (group->count >= FLEXIBLE_COUNT_MIN &&
             memcmp(group->plan, schedule->plan, asset->period_count) == 0))
            return true;
    return false;
}

double asset_propose(const Board *board, Asset *asset, const Quote *quote, bool *proposed)
{
    Schedule best;
    double net_cost = asset_respond(asset, quote, NULL, &best), regret = 0;
    if (asset->groups->next == NULL &&
        memcmp(asset->groups->plan, best.plan, asset->period_count) == 0)
        return 0;
    for (Group *group = asset->groups; group != NULL; group = group->next) {
        group->net_cost = group_net_cost(asset, group, quote);
        regret += group->count * (group->net_cost - net_cost);
    }
    if (!is_on_offer(asset, &best, net_cost + asset_negligible_gain(board, asset))) {
        asset_add_group(asset, &best)->net_cost = net_cost;
        *proposed = true;
    }
    return regret;
}
