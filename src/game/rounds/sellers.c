/* Prices move with excess demand, each at a pace of its own. */
#include <math.h>

#include "base/numbers.h"
#include "game/rounds.h"

/* Adapting often finds a price's pace sooner, but can itself keep the game from resting; so it
 * slows as a stage goes on. */
static const int ADAPT_ROUNDS = 5, SLOWER_EVERY = 100;
/* A stage that still goes on is pressed towards balance by ever stiffer prices, which leaves more
 * of the pricing to the closing. */
static const int PRESS_FROM = 200;
static const double PRESS_DOUBLING_ROUNDS = 30;
/* A pace changes only on evidence this one-sided and this large (against the area's size). */
static const double LOPSIDED = 10, NOTABLE_SHARE = 1e-5;
static const double RELAXING = 0.7;
/* Against the base. The stiffest lets a sliver of excess lift a price to that of lost load. */
static const double SOFTEST = 0.03, STIFFEST = 400;

/* Excess that stays while volumes stand still means that the price has far to go: it should move
 * faster. Volumes that creep with no excess are being held back: it should be softer. Otherwise it
 * drifts back to the base. */
static double pace_factor(const Board *board, const Good *good, int t)
{
    double excess_mw = fabs(good->excess_sum_mw[t]);
    double moved_mw = fabs(good->moved_mw[t]);
    double notable_mw = NOTABLE_SHARE * board->typical_price / good->base_stiffness;
    if (excess_mw > LOPSIDED * moved_mw + notable_mw)
        return 2;
    if (moved_mw > LOPSIDED * excess_mw + notable_mw)
        return 0.5;
    return clamp(good->base_stiffness / good->stiffness[t], RELAXING, 1 / RELAXING);
}

static void adapt(const Board *board, Good *good, int played)
{
    double pressed = SOFTEST * exp2(floor(larger(played - PRESS_FROM, 0) / PRESS_DOUBLING_ROUNDS));
    double stiffest =
        STIFFEST * larger(board->market->rules.lost_load_price / board->typical_price, 25);
    for (int t = 0; t < board->period_count; t++) {
        good->stiffness[t] = clamp(good->stiffness[t] * pace_factor(board, good, t),
                                   larger(pressed, board->pressure) * good->base_stiffness,
                                   stiffest * good->base_stiffness);
        good->excess_sum_mw[t] = good->moved_mw[t] = 0;
    }
}

static void reprice(const Board *board, Good *good, Range limits)
{
    for (int t = 0; t < board->period_count; t++) {
        double price = clamp(good->price[t] + good->stiffness[t] * good->excess_mw[t], limits.low,
                             limits.high);
        good->excess_sum_mw[t] += (price - good->price[t]) / good->stiffness[t];
        good->price[t] = price;
    }
    int played = board->round - board->stage_began;
    if (board->round % (ADAPT_ROUNDS * (1 + played / SLOWER_EVERY)) == 0)
        adapt(board, good, played);
}

void sellers_reprice(Board *board)
{
    board->round++;
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (int g = 0; g < state->good_count; g++)
            reprice(board, &state->goods[g], (Range){-INFINITY, INFINITY});
    for (Good *room = board->corridors; room < board->corridors + board->market->corridor_count;
         room++) {
        reprice(board, room, (Range){0, board->market->rules.violation_price});
        for (int t = 0; t < board->period_count; t++)
            room->own_price[t] = room->price[t];
    }
}
