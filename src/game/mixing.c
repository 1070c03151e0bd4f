/* Before plans are chosen, an area may spread a unit over several. That makes its costs convex, so
 * the game comes to rest, at prices that bound the least cost and mixes that point to good plans.
 */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "game/fleet.h"
#include "game/layers.h"
#include "price_taker.h"

static const double COUNT_MIN = 1e-4;
/* Looking for a new plan is the costly part, so fleets take turns at it. */
static const int LOOK_TURNS = 2;

/* What a MW of the fleet's output earns now that earlier moves have crowded the area, and how much
 * further each MW would crowd it. */
typedef struct {
    double price[PERIODS_MAX], stiffness[PERIODS_MAX];
} Quote;

/* A security limit with room to spare feels nothing. */
static bool binds(const Player *player, int g, int t)
{
    return g == GOOD_ENERGY || player->goods[g].own_price[t] > 0;
}

static int next_good(int g)
{
    return g == GOOD_ENERGY ? TRADED_GOODS : g + 1;
}

static void quote_fleet(const Player *player, const Fleet *fleet, Quote *quote)
{
    for (int t = 0; t < fleet->kind->period_count; t++)
        quote->price[t] = quote->stiffness[t] = 0;
    for (int g = GOOD_ENERGY; g < player->good_count; g = next_good(g)) {
        const Good *good = &player->goods[g];
        double factor = fleet_factor(player, fleet, g);
        for (int t = 0; t < fleet->kind->period_count; t++) {
            if (!binds(player, g, t))
                continue;
            quote->price[t] += factor * (good->price[t] + good->stiffness[t] * good->excess_mw[t]);
            quote->stiffness[t] += factor * factor * good->stiffness[t];
        }
    }
}

static double net_cost(const UnitKind *kind, const Crew *crew, const double *price)
{
    double cost = crew_cost(kind, crew);
    for (int t = 0; t < kind->period_count; t++)
        cost -= price[t] * crew->mw[t];
    return cost;
}

/* Adds the best plan at the quoted prices as a crew. */
static void propose_plan(Player *player, Fleet *fleet, const Quote *quote)
{
    PriceTaker taker;
    taker.kind = fleet->kind;
    memcpy(taker.price, quote->price, fleet->kind->period_count * sizeof *taker.price);
    price_taker_look(&taker);
    bool on[PERIODS_MAX];
    unit_best_plan(fleet->kind, &taker.outlook, on);
    fleet_crew(player, fleet, on, taker.outlook.wanted_mw);
}

static void record_move(Player *player, const Fleet *fleet, const double *added_mw)
{
    for (int g = GOOD_ENERGY; g < player->good_count; g = next_good(g)) {
        Good *good = &player->goods[g];
        double factor = fleet_factor(player, fleet, g);
        for (int t = 0; t < fleet->kind->period_count; t++) {
            double mw = binds(player, g, t) ? factor * added_mw[t] : 0;
            good->excess_mw[t] -= mw;
            good->moved_mw[t] += mw;
        }
    }
}

/* Moves units until crowding has eaten the gain. */
static void move_units(Player *player, const Fleet *fleet, Quote *quote, Crew *from, Crew *to)
{
    const UnitKind *kind = fleet->kind;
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
    record_move(player, fleet, added_mw);
}

/* Moves units to the crew that pays best; returns what all would have gained there, uncrowded. */
static double mix_fleet(Player *player, Fleet *fleet, Quote *quote)
{
    Crew *best = fleet->crews;
    double least = INFINITY, sum = 0;
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next) {
        double cost = net_cost(fleet->kind, crew, quote->price);
        best = cost < least ? crew : best;
        least = smaller(least, cost);
        sum += crew->count * cost;
    }
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next)
        if (crew != best && crew->count > 0)
            move_units(player, fleet, quote, crew, best);
    fleet_drop_empty(player, fleet);
    return sum - fleet->kind->count * least;
}

void player_mix_plans(Player *player, int round)
{
    player->plan_regret = 0;
    for (int f = 0; f < player->fleet_count; f++) {
        Fleet *fleet = &player->fleets[f];
        bool looks = fleet->kind->has_choice && (f + round) % LOOK_TURNS == 0;
        if (fleet->decided || (!looks && fleet->crews->next == NULL))
            continue;
        Quote quote;
        quote_fleet(player, fleet, &quote);
        if (looks)
            propose_plan(player, fleet, &quote);
        if (fleet->crews->next != NULL)
            player->plan_regret += (looks ? LOOK_TURNS : 0) * mix_fleet(player, fleet, &quote);
    }
}
