/* Which ceilings (game/ceiling.h) a proof puts in play, and what their prices prove. */
#ifndef TGCD_GAME_PROOF_CEILINGS_H
#define TGCD_GAME_PROOF_CEILINGS_H

#include "game/board.h"
#include "verify/bound.h"

/* After a closing with holds relaxed: gives each area the ceilings that its lines notably pass, and
 * says whether there were any. They hold in every branch, and stay. */
bool board_add_passed_ceilings(Board *board);

/* The ceilings' prices, as the verifier's bound takes them. */
const Levies *board_levies(Arena *arena, const Board *board);

#endif
