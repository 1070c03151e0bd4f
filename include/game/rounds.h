/* Plays rounds until the game is at rest, and keeps their trace. */
#ifndef TGCD_GAME_ROUNDS_H
#define TGCD_GAME_ROUNDS_H

#include "game/board.h"

typedef enum {
    STAGE_MIXED,  /* undecided units may be spread over on/off plans */
    STAGE_CHOSEN, /* every unit has one plan */
} Stage;

/* Plays on from the board's position until it is at rest; false if time ran out. `gap` is only
 * reported. */
bool rounds_play(Board *board, Stage stage, double gap);

/* Plays just a few rounds, to take in a change. */
void rounds_play_few(Board *board, Stage stage, int count, double gap);

/* Updates the board's report and trace after a round; the report is converged if the imbalance is
 * at most 0.1% of the energy traded, or 1 MWh. */
void rounds_record(Board *board);

/* Copies the report into a result, ending its trace with the last round. */
void rounds_publish(Arena *arena, const Board *board, Result *result);

/* One area's best response to the posted prices, damped by the distance from what its lines carry.
 * Sets its schedules, and each good's own price and excess. */
void area_respond(const Board *board, AreaState *state);

/* Moves parts of the area's undecided units to on/off plans that pay better. */
void area_mix_plans(AreaState *state, int round);

/* The evolutionary layer: buyers' shares on every line move by replicator dynamics. */
void buyers_evolve(Board *board);

/* The leaders' layer: each price moves with its excess demand. Counts the round. */
void sellers_reprice(Board *board);

#endif
