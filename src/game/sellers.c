/* Prices move with excess demand, each at a pace of its own. */
#include <math.h>

#include "base/numbers.h"
#include "game/layers.h"

static const int ADAPT_ROUNDS = 5;
static const double UP = 10;
static const double DECAY = 0.7;
static const double LOPSIDED = 10;
static const double NOTABLE_SHARE = 1e-5; /* of the area's size */
static const double SOFTEST = 0.03;
static const double STIFFEST = 1e4;

/* Excess that stays while volumes stand still means that the price has far to go: it should move
 * faster. Volumes that creep with no excess are being held back: it should be softer. */
static void adapt(const Player *player, Good *good, int t)
{
    double excess_mw = fabs(good->excess_sum_mw[t]);
    double moved_mw = fabs(good->moved_mw[t]);
    double base = player->base_stiffness, stiffness = good->stiffness[t];
    double notable_mw = NOTABLE_SHARE * player->size_mw;
    if (excess_mw > UP * moved_mw + notable_mw)
        stiffness *= 2;
    else if (moved_mw > LOPSIDED * excess_mw + notable_mw)
        stiffness /= 2;
    else
        stiffness *= stiffness > 1.2 * base ? DECAY : stiffness < base / 1.2 ? 1 / DECAY : 1;
    good->stiffness[t] = clamp(stiffness, SOFTEST * base, STIFFEST * base);
    good->excess_sum_mw[t] = good->moved_mw[t] = 0;
}

void sellers_reprice(Board *board)
{
    bool adapting = ++board->round % ADAPT_ROUNDS == 0;
    for (int a = 0; a < board->market->area_count; a++) {
        Player *player = &board->players[a];
        for (Good *good = player->goods; good < player->goods + player->good_count; good++) {
            for (int t = 0; t < board->period_count; t++) {
                good->price[t] += good->stiffness[t] * good->excess_mw[t];
                good->excess_sum_mw[t] += good->excess_mw[t];
                if (adapting)
                    adapt(player, good, t);
            }
        }
    }
}
