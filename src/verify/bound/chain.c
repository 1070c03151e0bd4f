#include "chain.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

Chain chain_new(Arena *arena, int period_count, int step_count)
{
    /* A link adds a piece for its ramp, one for its reserve, and one where each step ends. */
    size_t size = (size_t)period_count * (step_count + 2) + 2;
    Piece *room = ARENA_ARRAY(arena, Piece, 3 * size);
    return (Chain){{.pieces = room}, {room + size, room + 2 * size}};
}

void chain_start(Chain *chain, double mw)
{
    chain->curve = (Curve){.start = mw, .pieces = chain->curve.pieces};
}

/* Reserve is the level within reach less the level taken. The first of those depends only on the
 * period before, so its earning joins the cost so far. */
static Curve with_reach_earning(const Curve *curve, const Link *link, Piece *room)
{
    if (link->reserve_price == 0) {
        memcpy(room, curve->pieces, curve->count * sizeof *room);
        return (Curve){curve->start, curve->start_cost, curve->count, room};
    }
    const CostStep steps[] = {{larger(link->mw.high - link->up_mw, 0), -link->reserve_price},
                              {INFINITY, 0}};
    Curve sum = curve_plus(curve, (Range){0, INFINITY}, &(StepCost){steps, 2, 0}, room);
    sum.start_cost -= link->reserve_price * smaller(link->up_mw, link->mw.high);
    return sum;
}

static Curve extended(const Chain *chain, const Link *link)
{
    Curve moved = with_reach_earning(&chain->curve, link, chain->spare[0]);
    moved.start -= link->down_mw;
    curve_allow_rise(&moved, (Piece){link->down_mw + link->up_mw, 0});
    StepCost cost = link->cost;
    cost.earning -= link->reserve_price;
    return curve_plus(&moved, link->mw, &cost, chain->spare[1]);
}

void chain_extend(Chain *chain, const Link *link)
{
    Curve next = extended(chain, link);
    chain->spare[1] = chain->curve.pieces;
    chain->curve = next;
}

double chain_minimum_with(const Chain *chain, const Link *link)
{
    Curve last = extended(chain, link);
    return curve_minimum(&last);
}
