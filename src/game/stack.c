/* Each period's steps are sorted by price and summed in a Fenwick tree, so that a change of width
 * and a query both take logarithmic time. Demand is counted from the point where every step is
 * unused: all purchases made and the most spilled. */
#include "stack.h"

#include <math.h>
#include <stdlib.h>

#include "area_programme.h"
#include "base/numbers.h"
#include "game/fleet.h"
#include "game/route.h"

enum { OWN_STEPS = 6 }; /* renewables, spill, lost load, unbacked export, and two for trade */
/* A neighbour is taken to absorb this share of its size, within this share of the typical price. */
static const double TRADE_ROOM = 0.03;
static const double TRADE_SPREAD = 0.04;
/* It supplies only part of its headroom, and a sliver more. Otherwise all areas would count on each
 * other at the peak, and the market as a whole would be short. */
static const double HEADROOM_SHARE = 0.5;
static const double SLIVER = 0.001;

typedef struct {
    double mw, cost;
} Total;

typedef struct {
    double price, mw;
    int step;
} Ranked;

typedef struct {
    int *rank;      /* of each step */
    double *prices; /* by rank */
    Total *tree;    /* by rank + 1 */
    double demand_mw;
} Layer;

struct Stack {
    const Board *board;
    const Player *player;
    double *const *headroom; /* or NULL */
    int step_count, top_bit;
    int *first_step; /* of each fleet */
    Layer *layers;   /* one for each period */
};

static void widen(const Stack *stack, Layer *layer, int step, double mw)
{
    int rank = layer->rank[step];
    double cost = mw * layer->prices[rank];
    for (int i = rank + 1; i <= stack->step_count; i += i & -i) {
        layer->tree[i].mw += mw;
        layer->tree[i].cost += cost;
    }
}

double stack_charge(const Stack *stack, int fleet, int period)
{
    const Player *player = stack->player;
    double charge = 0;
    for (int g = TRADED_GOODS; g < player->good_count; g++)
        charge -=
            fleet_factor(player, &player->fleets[fleet], g) * player->goods[g].own_price[period];
    return charge;
}

/* Lists one step for a column of the area's programme; unused, a buyer takes all that it can. */
static Ranked *list_step(const Stack *stack, Ranked *next, int t, Role role, CostStep step)
{
    const Player *player = stack->player;
    double price = step.price;
    for (int g = GOOD_CERTIFICATES_OUT; g < player->good_count; g++)
        price -= role_factor(player->area, role, g) * player->goods[g].own_price[t];
    *next =
        (Ranked){.price = price * role_factor(player->area, role, GOOD_ENERGY), .mw = step.to_mw};
    return next + 1;
}

/* How much less and how much more the area could import by lines that are about break-even. */
static Range trade_room_mw(const Stack *stack, int t)
{
    const Board *board = stack->board;
    const AreaAccount *account = stack->player->account;
    Range room = {0, 0};
    for (int i = -account->inbound_count; i < account->outbound_count; i++) {
        bool inbound = i < 0;
        const Route *route =
            &board->routes[inbound ? account->inbound[-1 - i] : account->outbound[i]];
        const Line *line = route->line;
        double gain = route_energy_gain(board, route, t) + route_spot_gain(board, route, t);
        if (route->limits.hold_periods > 1 || line->green_only ||
            fabs(gain) > TRADE_SPREAD * board->typical_price)
            continue;
        int other = inbound ? line->from : line->to;
        double size_mw = board->players[other].size_mw;
        double supplied = smaller(SLIVER + HEADROOM_SHARE * stack->headroom[other][t], TRADE_ROOM);
        double more_mw = route->high_mw[t] - route->flow_mw[t];
        double less_mw = route->flow_mw[t] - route->low_mw[t];
        room.low += clamp(inbound ? less_mw : more_mw, 0, TRADE_ROOM * size_mw);
        room.high += clamp(inbound ? more_mw : less_mw, 0, supplied * size_mw);
    }
    return room;
}

/* Lists two steps for trade; returns the demand that the first adds. */
static double list_trade(const Stack *stack, int t, Ranked *steps)
{
    Range room = stack->headroom != NULL ? trade_room_mw(stack, t) : (Range){0, 0};
    double price = stack->player->goods[GOOD_ENERGY].own_price[t];
    double spread = TRADE_SPREAD * stack->board->typical_price;
    steps[0] = (Ranked){.price = price - spread, .mw = room.low};
    steps[1] = (Ranked){.price = price + spread, .mw = room.high};
    return room.low;
}

/* Fills `steps` in a fixed order, units with no width yet, and returns the demand. */
static double list_steps(const Stack *stack, int t, Ranked *steps)
{
    const Player *player = stack->player;
    const Area *area = player->area;
    const Rules *rules = &stack->board->market->rules;
    for (int f = 0; f < player->fleet_count; f++) {
        const Unit *unit = player->fleets[f].kind->unit;
        double charge = stack_charge(stack, f, t);
        for (int s = 0; s < unit->step_count; s++)
            *steps++ = (Ranked){.price = unit->steps[s].price + charge};
    }
    double demand_mw = area->load_mw[t] + player->goods[GOOD_ENERGY].carried_mw[t];
    for (const Offer *offer = area->sell; offer < area->sell + area->sell_count; offer++)
        steps = list_step(stack, steps, t, offer->green ? ROLE_GREEN : ROLE_OTHER,
                          (CostStep){offer->mw[t], offer->price[t]});
    for (const Offer *offer = area->buy; offer < area->buy + area->buy_count; offer++) {
        steps = list_step(stack, steps, t, ROLE_DEMAND, (CostStep){offer->mw[t], -offer->price[t]});
        demand_mw += offer->mw[t];
    }
    double vast_mw = 2 * player->handled_mw[t];
    steps = list_step(stack, steps, t, ROLE_GREEN,
                      (CostStep){area->renewables_mw[t], area->renewable_price});
    steps = list_step(stack, steps, t, ROLE_SPILL, (CostStep){vast_mw, rules->spill_price});
    steps = list_step(stack, steps, t, ROLE_LOST_LOAD,
                      (CostStep){area->load_mw[t], rules->lost_load_price});
    steps = list_step(stack, steps, t, ROLE_LOST_LOAD,
                      (CostStep){vast_mw, rules->lost_load_price + rules->violation_price});
    return demand_mw + vast_mw + list_trade(stack, t, steps);
}

static int compare_steps(const void *left, const void *right)
{
    const Ranked *a = left, *b = right;
    return a->price != b->price ? (a->price > b->price) - (a->price < b->price) : a->step - b->step;
}

/* From one period to the next few steps change places, so all but the first sort by insertion. */
static void rank_steps(const Stack *stack, int t, const Ranked *listed, Ranked *ranked)
{
    for (int i = 0; i < stack->step_count; i++) {
        int step = t == 0 ? i : ranked[i].step;
        ranked[i] = (Ranked){listed[step].price, listed[step].mw, step};
    }
    if (t == 0 || stack->player->good_count > TRADED_GOODS)
        qsort(ranked, stack->step_count, sizeof *ranked, compare_steps);
    for (int i = 1; i < stack->step_count; i++) {
        Ranked moved = ranked[i];
        int place = i;
        for (; place > 0 && ranked[place - 1].price > moved.price; place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = moved;
    }
}

static void lay(Arena *arena, const Stack *stack, const Ranked *ranked, Layer *layer)
{
    layer->rank = ARENA_ARRAY(arena, int, stack->step_count);
    layer->prices = ARENA_ARRAY(arena, double, stack->step_count);
    layer->tree = ARENA_ARRAY(arena, Total, stack->step_count + 1);
    for (int i = 0; i < stack->step_count; i++) {
        layer->rank[ranked[i].step] = i;
        layer->prices[i] = ranked[i].price;
        if (ranked[i].mw > 0)
            widen(stack, layer, ranked[i].step, ranked[i].mw);
    }
}

Stack *stack_new(Arena *arena, const Board *board, const Player *player, double *const *headroom)
{
    Stack *stack = ARENA_ARRAY(arena, Stack, 1);
    *stack = (Stack){.board = board,
                     .player = player,
                     .headroom = headroom,
                     .top_bit = 1,
                     .layers = ARENA_ARRAY(arena, Layer, board->period_count),
                     .first_step = ARENA_ARRAY(arena, int, player->fleet_count)};
    for (int f = 0; f < player->fleet_count; f++) {
        stack->first_step[f] = stack->step_count;
        stack->step_count += player->fleets[f].kind->unit->step_count;
    }
    stack->step_count += player->area->sell_count + player->area->buy_count + OWN_STEPS;
    while (2 * stack->top_bit < stack->step_count)
        stack->top_bit *= 2;
    Ranked *listed = ARENA_ARRAY(arena, Ranked, stack->step_count);
    Ranked *ranked = ARENA_ARRAY(arena, Ranked, stack->step_count);
    for (int t = 0; t < board->period_count; t++) {
        stack->layers[t].demand_mw = list_steps(stack, t, listed);
        rank_steps(stack, t, listed, ranked);
        lay(arena, stack, ranked, &stack->layers[t]);
    }
    for (int f = 0; f < player->fleet_count; f++)
        for (const Crew *crew = player->fleets[f].crews; crew != NULL; crew = crew->next)
            stack_add_crew(stack, f, crew, crew->count);
    return stack;
}

void stack_add_crew(Stack *stack, int fleet, const Crew *crew, double count)
{
    const UnitKind *kind = stack->player->fleets[fleet].kind;
    for (int t = 0; t < kind->period_count; t++) {
        if (!crew->on[t])
            continue;
        Range range = {crew->low_mw[t], crew->high_mw[t]};
        stack->layers[t].demand_mw -= count * range.low;
        for (int s = 0; s < kind->unit->step_count; s++) {
            double to_mw = smaller(kind->unit->steps[s].to_mw, range.high);
            if (to_mw > range.low)
                widen(stack, &stack->layers[t], stack->first_step[fleet] + s,
                      count * (to_mw - range.low));
            range.low = larger(range.low, to_mw);
        }
    }
}

void stack_add_demand(Stack *stack, int period, double mw)
{
    stack->layers[period].demand_mw += mw;
}

double stack_cost(const Stack *stack, int period, double extra_mw)
{
    const Layer *layer = &stack->layers[period];
    double left_mw = layer->demand_mw + extra_mw, cost = 0;
    int used = 0;
    for (int bit = stack->top_bit; bit > 0; bit /= 2) {
        if (used + bit < stack->step_count && layer->tree[used + bit].mw <= left_mw) {
            used += bit;
            left_mw -= layer->tree[used].mw;
            cost += layer->tree[used].cost;
        }
    }
    return cost + left_mw * layer->prices[used];
}

double stack_wanted_mw(const Stack *stack, int fleet, int period)
{
    const Layer *layer = &stack->layers[period];
    const Unit *unit = stack->player->fleets[fleet].kind->unit;
    double mw = 0;
    for (int s = 0; s < unit->step_count; s++) {
        double left_mw = layer->demand_mw;
        for (int i = layer->rank[stack->first_step[fleet] + s]; i > 0; i -= i & -i)
            left_mw -= layer->tree[i].mw;
        if (left_mw < unit->steps[s].to_mw)
            return larger(mw, left_mw);
        mw = unit->steps[s].to_mw;
    }
    return mw;
}
