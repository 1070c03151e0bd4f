/* The moves of one round, in the order in which they are played. */
#ifndef TGCD_GAME_LAYERS_H
#define TGCD_GAME_LAYERS_H

#include "game/board.h"

/* One area's best response to the posted prices, damped by the distance from what its lines carry.
 * Sets its schedules, and each good's own price and excess. */
void player_respond(const Board *board, Player *player);

/* Moves parts of the area's undecided units to on/off plans that pay better. */
void player_mix_plans(Player *player, int round);

/* The evolutionary layer: buyers' shares on every line move by replicator dynamics. */
void buyers_evolve(Board *board);

/* The leaders' layer: each price moves with its excess demand. Counts the round. */
void sellers_reprice(Board *board);

#endif
