/* The cost of the position on the board, and a proven bound on the least cost, in money. */
#ifndef TGCD_GAME_BOUND_H
#define TGCD_GAME_BOUND_H

#include "game/board.h"

/* The total cost of the areas' and routes' schedules, whether or not they balance. */
double board_cost(Board *board);

/* The Lagrangian at the areas' own prices, with every unit and line free to follow its best plan:
 * no schedule of the market costs less. */
double board_lower_bound(Board *board);

#endif
