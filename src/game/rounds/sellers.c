/* Prices move with excess demand, each at a pace of its own. */
#include <math.h>

#include "base/numbers.h"
#include "game/rounds.h"

static const int ADAPT_ROUNDS = 5;
/* Adapting can itself keep the game from resting, so it slows as a stage goes on. */
static const int SLOWER_EVERY = 100;
/* A stage that still goes on is pressed towards balance by ever stiffer prices. */
static const int PRESS_FROM = 400;
static const double PRESS_DOUBLING_ROUNDS = 60;
static const double LOPSIDED = 10;
static const double NOTABLE_SHARE = 1e-5; /* of the area's size */
static const double RELAXING = 0.7;
/* Against the area's base. */
static const double SOFTEST = 0.03;
static const double STIFFEST = 1e4;

/* Excess that stays while volumes stand still means that the price has far to go: it should move
 * faster. Volumes that creep with no excess are being held back: it should be softer. Otherwise it
 * drifts back to the base. */
static double pace_factor(const AreaState *state, const Good *good, int t)
{
    double excess_mw = fabs(good->excess_sum_mw[t]);
    double moved_mw = fabs(good->moved_mw[t]);
    double notable_mw = NOTABLE_SHARE * state->size_mw;
    if (excess_mw > LOPSIDED * moved_mw + notable_mw)
        return 2;
    if (moved_mw > LOPSIDED * excess_mw + notable_mw)
        return 0.5;
    return clamp(state->base_stiffness / good->stiffness[t], RELAXING, 1 / RELAXING);
}

static void adapt(const Board *board, const AreaState *state, Good *good, double softest)
{
    for (int t = 0; t < board->period_count; t++) {
        good->stiffness[t] =
            clamp(good->stiffness[t] * pace_factor(state, good, t), softest * state->base_stiffness,
                  STIFFEST * state->base_stiffness);
        good->excess_sum_mw[t] = good->moved_mw[t] = 0;
    }
}

void sellers_reprice(Board *board)
{
    int played = ++board->round - board->stage_began;
    bool adapting = board->round % (ADAPT_ROUNDS * (1 + played / SLOWER_EVERY)) == 0;
    double softest = SOFTEST * exp2(floor(larger(played - PRESS_FROM, 0) / PRESS_DOUBLING_ROUNDS));
    for (int a = 0; a < board->market->area_count; a++) {
        AreaState *state = &board->areas[a];
        for (Good *good = state->goods; good < state->goods + state->good_count; good++) {
            for (int t = 0; t < board->period_count; t++) {
                good->price[t] += good->stiffness[t] * good->excess_mw[t];
                good->excess_sum_mw[t] += good->excess_mw[t];
            }
            if (adapting)
                adapt(board, state, good, larger(softest, board->pressure));
        }
    }
}
