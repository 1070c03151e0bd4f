/* One branch of a proof: the plans in which some units are on, or off, in some periods. */
#ifndef TGCD_GAME_BRANCH_H
#define TGCD_GAME_BRANCH_H

#include "game/board.h"

/* A unit in a period; with no `kind`, none. */
typedef struct {
    Asset *kind;
    int period;
} Fork;

/* After a closing in mixed plans: the fork at the unit that is most in doubt. */
Fork fork_choose(const Board *board);

/* The way to a branch, from its last fork back. */
typedef struct Way {
    Fork fork;
    bool on;
    const struct Way *before;
} Way;

/* Keeps the board's units to the way. They must stand in the branch that its last fork splits. */
void way_follow(Board *board, const Way *way);

/* A result to write a branch's prices into. It loses all that any plans could, as the verifier's
 * bound lets an area default on its exports only as far as the result does. */
Result *branch_prices_new(Arena *arena, const Board *board);

/* What the board's prices prove of all plans that keep to the way that it follows, in money. */
double branch_floor(const Board *board, Result *prices);

#endif
