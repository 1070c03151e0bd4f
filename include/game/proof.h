/* A higher bound than the hull's, by ceilings (game/ceiling.h) and then by branching. A unit that
 * the mix has partly on in some period is on there in one branch and off in the other. Each branch
 * is closed in mixed plans, and its prices prove a floor under all whole plans in it; the lowest
 * floor holds for the market. */
#ifndef TGCD_GAME_PROOF_H
#define TGCD_GAME_PROOF_H

#include "game/board.h"

typedef struct Proof Proof;

/* Uses a board that is closed in mixed plans, until it is freed. NULL may be freed. */
Proof *proof_new(Board *board);
void proof_free(Proof *proof);

/* Raises the lowest branch again and again, until the bound is `wanted`, all calls together have
 * taken `work`, or neither a ceiling nor a unit can raise it. */
void proof_extend(Proof *proof, double wanted, double work);

/* No whole plans cost less, in money. */
double proof_bound(const Proof *proof);

#endif
