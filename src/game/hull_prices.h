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

/* Waits for that to end, and returns its cost. No other thread is at work then. */
double hull_prices_await(HullPrices *hull);

/* The same, and frees it. */
double hull_prices_end(HullPrices *hull);

#endif
