/* The game with the improved Aquila optimiser as each area's best response. docs/iaoa.md explains
 * it. */
#ifndef TGCD_IAOA_GAME_IAOA_GAME_H
#define TGCD_IAOA_GAME_IAOA_GAME_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"
#include "model/solving.h"

/* False, with each limit that it passes as a problem, if the market is too large for the method. */
bool iaoa_game_accepts(const Market *market, Problems *problems);

/* Clears as model/solving.h describes, but gives no multipliers, and only near an equilibrium.
 * Returns NULL, or why it could not. */
const char *iaoa_game_solve(Arena *arena, const Market *market, const Solving *solving,
                            Result *result);

#endif
