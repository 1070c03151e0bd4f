/* The default method: the two-layer game. docs/game.md explains it. */
#ifndef TGCD_GAME_GAME_H
#define TGCD_GAME_GAME_H

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"
#include "model/solving.h"

/* Clears as model/solving.h describes. Returns NULL, or why it could not. */
const char *game_solve(Arena *arena, const Market *market, const Solving *solving, Result *result);

/* Adds only the hull prices to a result that has the contracts' flows; false if it cannot. */
bool game_write_hull_prices(const Market *market, const Solving *solving, Result *result);

#endif
