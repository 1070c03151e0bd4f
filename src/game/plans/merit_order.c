/* Each period's steps are sorted by price and summed in a Fenwick tree, so that a change of width
 * and a query both take logarithmic time. Demand is counted from the point where every step is
 * unused: all purchases made and the most spilled. */
#include "merit_order.h"

#include <math.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "game/moves.h"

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

struct MeritOrder {
    const Board *board;
    const AreaState *state;
    double *const *headroom; /* or NULL */
    int step_count, top_bit;
    int *first_step; /* of each kind */
    Layer *layers;   /* one for each period */
};

static void widen(const MeritOrder *merit, Layer *layer, int step, double mw)
{
    int rank = layer->rank[step];
    double cost = mw * layer->prices[rank];
    for (int i = rank + 1; i <= merit->step_count; i += i & -i) {
        layer->tree[i].mw += mw;
        layer->tree[i].cost += cost;
    }
}

double merit_charge(const MeritOrder *merit, int alike, int period)
{
    const AreaState *state = merit->state;
    double charge = 0;
    for (int g = TRADED_GOODS; g < state->good_count; g++)
        charge -= alike_factor(state, &state->kinds[alike], g) * state->goods[g].own_price[period];
    return charge;
}

/* Lists one step for a column of the area's programme; unused, a buyer takes all that it can. */
static Ranked *list_step(const MeritOrder *merit, Ranked *next, int t, Role role, CostStep step)
{
    const AreaState *state = merit->state;
    double price = step.price;
    for (int g = GOOD_CERTIFICATES_OUT; g < state->good_count; g++)
        price -= role_factor(state->area, role, g) * state->goods[g].own_price[t];
    *next =
        (Ranked){.price = price * role_factor(state->area, role, GOOD_ENERGY), .mw = step.to_mw};
    return next + 1;
}

/* How much less and how much more the area could import by lines that are about break-even. */
static Range trade_room_mw(const MeritOrder *merit, int t)
{
    const Board *board = merit->board;
    const AreaAccount *account = merit->state->account;
    Range room = {0, 0};
    for (int i = -account->inbound_count; i < account->outbound_count; i++) {
        bool inbound = i < 0;
        const LineState *tie =
            &board->lines[inbound ? account->inbound[-1 - i] : account->outbound[i]];
        const Line *line = tie->line;
        double gain = line_state_energy_gain(board, tie, t) + line_state_spot_gain(board, tie, t);
        if (tie->limits.hold_periods > 1 || line->green_only ||
            fabs(gain) > TRADE_SPREAD * board->typical_price)
            continue;
        int other = inbound ? line->from : line->to;
        double size_mw = board->areas[other].size_mw;
        double supplied = smaller(SLIVER + HEADROOM_SHARE * merit->headroom[other][t], TRADE_ROOM);
        double more_mw = tie->high_mw[t] - tie->flow_mw[t];
        double less_mw = tie->flow_mw[t] - tie->low_mw[t];
        room.low += clamp(inbound ? less_mw : more_mw, 0, TRADE_ROOM * size_mw);
        room.high += clamp(inbound ? more_mw : less_mw, 0, supplied * size_mw);
    }
    return room;
}

/* Lists two steps for trade; returns the demand that the first adds. */
static double list_trade(const MeritOrder *merit, int t, Ranked *steps)
{
    Range room = merit->headroom != NULL ? trade_room_mw(merit, t) : (Range){0, 0};
    double price = merit->state->goods[GOOD_ENERGY].own_price[t];
    double spread = TRADE_SPREAD * merit->board->typical_price;
    steps[0] = (Ranked){.price = price - spread, .mw = room.low};
    steps[1] = (Ranked){.price = price + spread, .mw = room.high};
    return room.low;
}

/* Fills `steps` in a fixed order, units with no width yet, and returns the demand. */
static double list_steps(const MeritOrder *merit, int t, Ranked *steps)
{
    const AreaState *state = merit->state;
    const Area *area = state->area;
    const Rules *rules = &merit->board->market->rules;
    for (int f = 0; f < state->alike_count; f++) {
        const Unit *unit = state->kinds[f].kind->unit;
        double charge = merit_charge(merit, f, t);
        for (int s = 0; s < unit->step_count; s++)
            *steps++ = (Ranked){.price = unit->steps[s].price + charge};
    }
    double demand_mw = area->load_mw[t] + state->goods[GOOD_ENERGY].carried_mw[t];
    for (const Offer *offer = area->sell; offer < area->sell + area->sell_count; offer++)
        steps = list_step(merit, steps, t, offer->green ? ROLE_GREEN : ROLE_OTHER,
                          (CostStep){offer->mw[t], offer->price[t]});
    for (const Offer *offer = area->buy; offer < area->buy + area->buy_count; offer++) {
        steps = list_step(merit, steps, t, ROLE_DEMAND, (CostStep){offer->mw[t], -offer->price[t]});
        demand_mw += offer->mw[t];
    }
    double vast_mw = 2 * state->handled_mw[t];
    steps = list_step(merit, steps, t, ROLE_GREEN,
                      (CostStep){area->renewables_mw[t], area->renewable_price});
    steps = list_step(merit, steps, t, ROLE_SPILL, (CostStep){vast_mw, rules->spill_price});
    steps = list_step(merit, steps, t, ROLE_LOST_LOAD,
                      (CostStep){area->load_mw[t], rules->lost_load_price});
    steps = list_step(merit, steps, t, ROLE_LOST_LOAD,
                      (CostStep){vast_mw, rules->lost_load_price + rules->violation_price});
    return demand_mw + vast_mw + list_trade(merit, t, steps);
}

static int compare_steps(const void *left, const void *right)
{
    const Ranked *a = left, *b = right;
    return a->price != b->price ? (a->price > b->price) - (a->price < b->price) : a->step - b->step;
}

/* From one period to the next few steps change places, so all but the first sort by insertion. */
static void rank_steps(const MeritOrder *merit, int t, const Ranked *listed, Ranked *ranked)
{
    for (int i = 0; i < merit->step_count; i++) {
        int step = t == 0 ? i : ranked[i].step;
        ranked[i] = (Ranked){listed[step].price, listed[step].mw, step};
    }
    if (t == 0 || merit->state->good_count > TRADED_GOODS)
        qsort(ranked, merit->step_count, sizeof *ranked, compare_steps);
    for (int i = 1; i < merit->step_count; i++) {
        Ranked moved = ranked[i];
        int place = i;
        for (; place > 0 && ranked[place - 1].price > moved.price; place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = moved;
    }
}

static void lay(Arena *arena, const MeritOrder *merit, const Ranked *ranked, Layer *layer)
{
    layer->rank = ARENA_ARRAY(arena, int, merit->step_count);
    layer->prices = ARENA_ARRAY(arena, double, merit->step_count);
    layer->tree = ARENA_ARRAY(arena, Total, merit->step_count + 1);
    for (int i = 0; i < merit->step_count; i++) {
        layer->rank[ranked[i].step] = i;
        layer->prices[i] = ranked[i].price;
        if (ranked[i].mw > 0)
            widen(merit, layer, ranked[i].step, ranked[i].mw);
    }
}

MeritOrder *merit_new(Arena *arena, const Board *board, const AreaState *state,
                      double *const *headroom)
{
    MeritOrder *merit = ARENA_ARRAY(arena, MeritOrder, 1);
    *merit = (MeritOrder){.board = board,
                          .state = state,
                          .headroom = headroom,
                          .top_bit = 1,
                          .layers = ARENA_ARRAY(arena, Layer, board->period_count),
                          .first_step = ARENA_ARRAY(arena, int, state->alike_count)};
    for (int f = 0; f < state->alike_count; f++) {
        merit->first_step[f] = merit->step_count;
        merit->step_count += state->kinds[f].kind->unit->step_count;
    }
    merit->step_count += state->area->sell_count + state->area->buy_count + OWN_STEPS;
    while (2 * merit->top_bit < merit->step_count)
        merit->top_bit *= 2;
    Ranked *listed = ARENA_ARRAY(arena, Ranked, merit->step_count);
    Ranked *ranked = ARENA_ARRAY(arena, Ranked, merit->step_count);
    for (int t = 0; t < board->period_count; t++) {
        merit->layers[t].demand_mw = list_steps(merit, t, listed);
        rank_steps(merit, t, listed, ranked);
        lay(arena, merit, ranked, &merit->layers[t]);
    }
    for (int f = 0; f < state->alike_count; f++)
        for (const UnitGroup *group = state->kinds[f].groups; group != NULL; group = group->next)
            merit_add_group(merit, f, group, group->count);
    return merit;
}

void merit_add_group(MeritOrder *merit, int alike, const UnitGroup *group, double count)
{
    const UnitKind *kind = merit->state->kinds[alike].kind;
    for (int t = 0; t < kind->period_count; t++) {
        if (!group->on[t])
            continue;
        Range range = {group->low_mw[t], group->high_mw[t]};
        merit->layers[t].demand_mw -= count * range.low;
        for (int s = 0; s < kind->unit->step_count; s++) {
            double to_mw = smaller(kind->unit->steps[s].to_mw, range.high);
            if (to_mw > range.low)
                widen(merit, &merit->layers[t], merit->first_step[alike] + s,
                      count * (to_mw - range.low));
            range.low = larger(range.low, to_mw);
        }
    }
}

void merit_add_demand(MeritOrder *merit, int period, double mw)
{
    merit->layers[period].demand_mw += mw;
}

double merit_cost(const MeritOrder *merit, int period, double extra_mw)
{
    const Layer *layer = &merit->layers[period];
    double left_mw = layer->demand_mw + extra_mw, cost = 0;
    int used = 0;
    for (int bit = merit->top_bit; bit > 0; bit /= 2) {
        if (used + bit < merit->step_count && layer->tree[used + bit].mw <= left_mw) {
            used += bit;
            left_mw -= layer->tree[used].mw;
            cost += layer->tree[used].cost;
        }
    }
    return cost + left_mw * layer->prices[used];
}

double merit_wanted_mw(const MeritOrder *merit, int alike, int period)
{
    const Layer *layer = &merit->layers[period];
    const Unit *unit = merit->state->kinds[alike].kind->unit;
    double mw = 0;
    for (int s = 0; s < unit->step_count; s++) {
        double left_mw = layer->demand_mw;
        for (int i = layer->rank[merit->first_step[alike] + s]; i > 0; i -= i & -i)
            left_mw -= layer->tree[i].mw;
        if (left_mw < unit->steps[s].to_mw)
            return larger(mw, left_mw);
        mw = unit->steps[s].to_mw;
    }
    return mw;
}
