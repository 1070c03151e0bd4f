/* The areas' moves in a round of the default game. */
#ifndef TGCD_GAME_MOVES_H
#define TGCD_GAME_MOVES_H

#include "game/rounds.h"

/* One area's best response to the posted prices, damped by the distance from what its lines carry.
 * Sets its schedules, and each good's own price and excess. */
void area_respond(const Board *board, AreaState *state);

/* Moves parts of the area's units to on/off plans that pay better. */
void area_mix_plans(AreaState *state, int round);

#endif
