/* Before plans are chosen, an area may spread a unit over several. That makes its costs convex, so
 * the game comes to rest, at the hull prices. */
#include <math.h>

#include "moves.h"

static const double COUNT_MIN = 1e-4;
/* Looking for a new plan is the costly part, so kinds take turns: more turns make rounds cheaper,
 * and plans later. */
static const int LOOK_TURNS = 3;

/* A limit with room to spare feels nothing. */
static bool binds(const Good *good, int t)
{
    return !good->is_limit || good->own_price[t] > 0;
}

/* The posted price, now that earlier moves have crowded the area. */
static double crowded_price(const Good *good, int t)
{
    return binds(good, t) ? good->price[t] + good->stiffness[t] * good->excess_mw[t] : 0;
}

static void quote_crowded(const Asset *kind, Quote *quote)
{
    for (int t = 0; t < kind->period_count; t++) {
        quote->price[t] = 0;
        for (const Effect *e = kind->effects; e < kind->effects + kind->effect_count; e++)
            quote->price[t] += e->factor * crowded_price(e->good, t);
        quote->reserve_price[t] =
            kind->reserve != NULL ? larger(crowded_price(kind->reserve, t), 0) : 0;
    }
}

/* Returns how much less the next such move would gain; `count` units make it now. */
static double crowd(Good *good, int t, double each_mw, double count)
{
    if (!binds(good, t))
        return 0;
    good->excess_mw[t] -= count * each_mw;
    good->moved_mw[t] += count * each_mw;
    return good->stiffness[t] * each_mw * each_mw;
}

static double crowd_goods(const Asset *kind, const Group *from, const Group *to, double count)
{
    double crowding = 0;
    for (int t = 0; t < kind->period_count; t++) {
        for (const Effect *e = kind->effects; e < kind->effects + kind->effect_count; e++)
            crowding += crowd(e->good, t, e->factor * (to->mw[t] - from->mw[t]), count);
        if (kind->reserve != NULL)
            crowding += crowd(kind->reserve, t,
                              group_reserve_mw(kind, to, to->mw, t) -
                                  group_reserve_mw(kind, from, from->mw, t),
                              count);
    }
    return crowding;
}

/* Moves units until crowding has eaten the gain. */
static void move_units(const Asset *kind, Quote *quote, Group *from, Group *to)
{
    double gain = group_net_cost(kind, from, quote) - group_net_cost(kind, to, quote);
    if (gain <= 0)
        return;
    double crowding = crowd_goods(kind, from, to, 0);
    double count = gain < crowding * (from->count - COUNT_MIN) ? gain / crowding : from->count;
    if (to->count + count < COUNT_MIN)
        return;
    from->count -= count;
    to->count += count;
    crowd_goods(kind, from, to, count);
    quote_crowded(kind, quote);
}

/* Moves units to the group that pays best; returns what all would have gained there, uncrowded. */
static double mix_kind(Asset *kind, Quote *quote)
{
    Group *best = kind->groups;
    double least = INFINITY, sum = 0;
    for (Group *group = kind->groups; group != NULL; group = group->next) {
        double cost = group_net_cost(kind, group, quote);
        best = cost < least ? group : best;
        least = smaller(least, cost);
        sum += group->count * cost;
    }
    for (Group *group = kind->groups; group != NULL; group = group->next)
        if (group != best && group->count > 0)
            move_units(kind, quote, group, best);
    asset_drop_idle(kind, 0);
    return sum - kind->count * least;
}

void area_mix_plans(AreaState *state, int round)
{
    state->plan_regret = 0;
    for (int k = 0; k < state->kind_count; k++) {
        Asset *kind = &state->assets[k];
        bool looks = kind->has_choice && (k + round) % LOOK_TURNS == 0;
        if (!looks && kind->groups->next == NULL)
            continue;
        Quote quote;
        Schedule best;
        quote_crowded(kind, &quote);
        if (looks && isfinite(asset_respond(kind, &quote, NULL, &best)))
            asset_group(kind, &best);
        if (kind->groups->next != NULL)
            state->plan_regret += (looks ? LOOK_TURNS : 0) * mix_kind(kind, &quote);
    }
}
