#include "branch.h"

#include <math.h>
#include <string.h>

#include "ceilings.h"
#include "game/pricing.h"

/* A unit that is more nearly on or off than this would leave one branch as it was. */
static const double PARTLY_MIN = 0.01;
/* Against the typical price: below this, a period is as cheap as any. */
static const double CHEAP_SHARE = 0.1;

/* Returns how much a fork on the unit promises, and sets its period. Both branches rise most where
 * the unit is large, nearest to half on, and hard to replace, which a high price shows. */
static double promise_mw(const Board *board, const Asset *kind, int *period)
{
    double on[PERIODS_MAX] = {0}, most = 0;
    Quote quote;
    asset_quote(kind, &quote);
    for (const Group *group = kind->groups; group != NULL; group = group->next)
        for (int t = 0; t < kind->period_count; t++)
            on[t] += group->count * group->plan[t];
    for (int t = 0; t < kind->period_count; t++) {
        double partly = smaller(on[t], 1 - on[t]);
        if (partly < PARTLY_MIN)
            continue;
        double dearness =
            larger((quote.price[t] + quote.reserve_price[t]) / board->typical_price, CHEAP_SHARE);
        double promise = sqrt(partly) * pow(dearness, 3);
        *period = promise > most ? t : *period;
        most = larger(most, promise);
    }
    return most * kind->size_mw;
}

/* Alike units give no fork: any of them could take the place of one that is held off. */
Fork fork_choose(const Board *board)
{
    Fork fork = {0};
    double most_mw = 0;
    for (const AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++) {
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++) {
            int period = 0;
            double mw = kind->count == 1 ? promise_mw(board, kind, &period) : 0;
            fork = mw > most_mw ? (Fork){kind, period} : fork;
            most_mw = larger(most_mw, mw);
        }
    }
    return fork;
}

/* The groups that are left share the unit as they did. */
static void drop_other_plans(const Way *way)
{
    Asset *kind = way->fork.kind;
    double left = 0;
    for (Group *group = kind->groups; group != NULL; group = group->next)
        left += group->count *= group->plan[way->fork.period] == way->on;
    for (Group *group = kind->groups; group != NULL; group = group->next)
        group->count /= left;
    asset_drop_idle(kind, 0);
}

void way_follow(Board *board, const Way *way)
{
    drop_other_plans(way);
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            if (kind->forced != NULL)
                memset(kind->forced, -1, kind->period_count);
    for (const Way *step = way; step != NULL; step = step->before) {
        Asset *kind = step->fork.kind;
        if (kind->forced == NULL)
            kind->forced = memset(ARENA_ARRAY(kind->arena, signed char, kind->period_count), -1,
                                  kind->period_count);
        kind->forced[step->fork.period] = (signed char)step->on;
    }
}

/* A closing on its way may price a limit outside its range, which the verifier does not allow. */
static void quote_in_range(const Rules *rules, const Asset *kind, Quote *quote)
{
    asset_quote(kind, quote);
    for (int t = 0; t < kind->period_count; t++) {
        quote->reserve_price[t] = smaller(quote->reserve_price[t], rules->reserve_shortfall_price);
        for (const Effect *e = kind->effects; e < kind->effects + kind->effect_count; e++) {
            double price = e->good->own_price[t];
            if (e->good->is_limit)
                quote->price[t] += e->factor * (clamp(price, 0, rules->violation_price) - price);
        }
    }
}

/* What the unit forgoes, as a price taker, by keeping to the way. */
static double forgone(const Rules *rules, const Asset *kind)
{
    Asset unforced = *kind;
    Quote quote;
    Schedule best;
    unforced.forced = NULL;
    quote_in_range(rules, kind, &quote);
    return kind->period_hours * (asset_respond(kind, &quote, NULL, &best) -
                                 asset_respond(&unforced, &quote, NULL, &best));
}

Result *branch_prices_new(Arena *arena, const Board *board)
{
    Result *prices = result_with_contracts(arena, board->market, board->result);
    for (int a = 0; a < board->market->area_count; a++)
        for (int t = 0; t < board->period_count; t++)
            prices->areas[a].lost_load_mw[t] =
                board->areas[a].area->load_mw[t] + board->areas[a].obliged_mw[t];
    return prices;
}

/* The verifier's bound holds at any prices, so a closing's errors can only lower it. */
double branch_floor(const Board *board, Result *prices)
{
    board_copy_prices(board, PRICING_CONVEX_HULL, prices);
    Arena *arena = arena_new();
    double floor = bound_at_hull_prices(board->market, prices, board_levies(arena, board));
    arena_free(arena);
    for (const AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++)
        for (const Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            floor += kind->forced != NULL ? forgone(&board->market->rules, kind) : 0;
    return floor;
}
