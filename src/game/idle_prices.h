/* Where no certificate changes hands, a range of prices clears the market. This picks the lowest.
 */
#ifndef TGCD_GAME_IDLE_PRICES_H
#define TGCD_GAME_IDLE_PRICES_H

#include "game/board.h"

/* Lowers the own certificate prices of a closed board as far as it stays an equilibrium. */
void lower_idle_prices(Board *board);

#endif
