/* Before plans are chosen, an area may spread a unit over several. That makes its costs convex, so
 * the game comes to rest, at prices that bound the least cost and mixes that point to good plans.
 */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "game/moves.h"
#include "game/rounds.h"

static const double COUNT_MIN = 1e-4;
/* Looking for a new plan is the costly part, so kinds take turns at it. */
static const int LOOK_TURNS = 2;

/* What a MW of the kind's output earns now that earlier moves have crowded the area, and how much
 * further each MW would crowd it. */
typedef struct {
    double price[PERIODS_MAX], stiffness[PERIODS_MAX];
} Quote;

/* A security limit with room to spare feels nothing. */
static bool binds(const AreaState *state, int g, int t)
{
    return g == GOOD_ENERGY || state->goods[g].own_price[t] > 0;
}

static int next_good(int g)
{
    return g == GOOD_ENERGY ? TRADED_GOODS : g + 1;
}

static void quote_alike(const AreaState *state, const AlikeUnits *alike, Quote *quote)
{
    for (int t = 0; t < alike->kind->period_count; t++)
        quote->price[t] = quote->stiffness[t] = 0;
    for (int g = GOOD_ENERGY; g < state->good_count; g = next_good(g)) {
        const Good *good = &state->goods[g];
        double factor = alike_factor(state, alike, g);
        for (int t = 0; t < alike->kind->period_count; t++) {
            if (!binds(state, g, t))
                continue;
            quote->price[t] += factor * (good->price[t] + good->stiffness[t] * good->excess_mw[t]);
            quote->stiffness[t] += factor * factor * good->stiffness[t];
        }
    }
}

static double net_cost(const UnitKind *kind, const UnitGroup *group, const double *price)
{
    double cost = group_cost(kind, group);
    for (int t = 0; t < kind->period_count; t++)
        cost -= price[t] * group->mw[t];
    return cost;
}

/* Adds the best plan at the quoted prices as a group. */
static void propose_plan(AreaState *state, AlikeUnits *alike, const Quote *quote)
{
    PriceTaker taker;
    taker.kind = alike->kind;
    memcpy(taker.price, quote->price, alike->kind->period_count * sizeof *taker.price);
    price_taker_look(&taker);
    bool on[PERIODS_MAX];
    unit_best_plan(alike->kind, &taker.outlook, on);
    alike_group(state, alike, on, taker.outlook.wanted_mw);
}

static void record_move(AreaState *state, const AlikeUnits *alike, const double *added_mw)
{
    for (int g = GOOD_ENERGY; g < state->good_count; g = next_good(g)) {
        Good *good = &state->goods[g];
        double factor = alike_factor(state, alike, g);
        for (int t = 0; t < alike->kind->period_count; t++) {
            double mw = binds(state, g, t) ? factor * added_mw[t] : 0;
            good->excess_mw[t] -= mw;
            good->moved_mw[t] += mw;
        }
    }
}

/* Moves units until crowding has eaten the gain. */
static void move_units(AreaState *state, const AlikeUnits *alike, Quote *quote, UnitGroup *from,
                       UnitGroup *to)
{
    const UnitKind *kind = alike->kind;
    double gain = net_cost(kind, from, quote->price) - net_cost(kind, to, quote->price);
    if (gain <= 0)
        return;
    double added_mw[PERIODS_MAX], crowding = 0;
    for (int t = 0; t < kind->period_count; t++) {
        added_mw[t] = to->mw[t] - from->mw[t];
        crowding += quote->stiffness[t] * added_mw[t] * added_mw[t];
    }
    double count = gain < crowding * (from->count - COUNT_MIN) ? gain / crowding : from->count;
    if (to->count + count < COUNT_MIN)
        return;
    from->count -= count;
    to->count += count;
    for (int t = 0; t < kind->period_count; t++) {
        added_mw[t] *= count;
        quote->price[t] -= quote->stiffness[t] * added_mw[t];
    }
    record_move(state, alike, added_mw);
}

/* Moves units to the group that pays best; returns what all would have gained there, uncrowded. */
static double mix_alike(AreaState *state, AlikeUnits *alike, Quote *quote)
{
    UnitGroup *best = alike->groups;
    double least = INFINITY, sum = 0;
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next) {
        double cost = net_cost(alike->kind, group, quote->price);
        best = cost < least ? group : best;
        least = smaller(least, cost);
        sum += group->count * cost;
    }
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next)
        if (group != best && group->count > 0)
            move_units(state, alike, quote, group, best);
    alike_drop_empty(state, alike);
    return sum - alike->kind->count * least;
}

void area_mix_plans(AreaState *state, int round)
{
    state->plan_regret = 0;
    for (int f = 0; f < state->alike_count; f++) {
        AlikeUnits *alike = &state->kinds[f];
        bool looks = alike->kind->has_choice && (f + round) % LOOK_TURNS == 0;
        if (alike->decided || (!looks && alike->groups->next == NULL))
            continue;
        Quote quote;
        quote_alike(state, alike, &quote);
        if (looks)
            propose_plan(state, alike, &quote);
        if (alike->groups->next != NULL)
            state->plan_regret += (looks ? LOOK_TURNS : 0) * mix_alike(state, alike, &quote);
    }
}
