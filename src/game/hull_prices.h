/* The hull prices. They depend on the case alone, and the search for whole plans needs only a rough
 * mix to begin from, so the two are found side by side. */
#ifndef TGCD_GAME_HULL_PRICES_H
#define TGCD_GAME_HULL_PRICES_H

#include "game/board.h"

/* After CLOSE_BRIEFLY: closes to the end and writes the hull prices into `result`. Returns the cost
 * in mixed plans, or INFINITY if it does not get there. */
double hull_prices_find(Board *board, Result *result);

/* Begins the same on a copy of the board, for the board's own result. */
typedef struct HullPrices HullPrices;
HullPrices *hull_prices_begin(const Board *board);

/* Waits for that to end, and returns its cost. */
double hull_prices_await(HullPrices *hull);

/* Whether that would return at once. */
bool hull_prices_are_found(HullPrices *hull);

/* Waits too, and returns the copy, closed in mixed plans. NULL unless the brief closing was exact:
 * a larger market's copy is freed at once. */
Board *hull_prices_board(HullPrices *hull);

/* Waits, frees it, and returns its cost. */
double hull_prices_end(HullPrices *hull);

#endif
