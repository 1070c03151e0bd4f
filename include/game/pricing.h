/* What a position costs and proves, and its prices where a range would do. */
#ifndef TGCD_GAME_PRICING_H
#define TGCD_GAME_PRICING_H

#include "game/board.h"

/* The total cost of the areas' and lines' schedules, whether or not they balance. */
double board_cost(Board *board);

/* The Lagrangian at the areas' own prices, with every unit and line free to follow its best plan:
 * no schedule of the market costs less. */
double board_lower_bound(Board *board);

/* Lowers the own certificate prices of a closed board as far as it stays an equilibrium. */
void lower_idle_prices(Board *board);

#endif
