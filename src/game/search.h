/* From the game at rest in mixed plans to the best whole plans that bounded work finds. */
#ifndef TGCD_GAME_SEARCH_H
#define TGCD_GAME_SEARCH_H

#include "hull_prices.h"

/* `bound` is about the cost in mixed plans, until the hull's is known. Leaves the board closed on
 * the best plans, with their game's report and any better bound in its result. Returns NULL, or why
 * there are none. */
const char *search_plans(Arena *arena, Board *board, double bound, HullPrices *hull);

#endif
