/* The two sets of prices that a result publishes. */
#ifndef TGCD_GAME_PRICING_H
#define TGCD_GAME_PRICING_H

#include "game/board.h"

/* Lowers the own prices of a closed board to the least at which it is an equilibrium, and writes
 * them into `result`: as hull prices after CLOSE_MIXED, as shadow prices after CLOSE_WHOLE. */
void board_write_prices(Board *board, Pricing which, Result *result);

/* Writes them as they stand. */
void board_copy_prices(const Board *board, Pricing which, Result *result);

#endif
