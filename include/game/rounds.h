/* Plays rounds until the game is at rest, and keeps their trace. */
#ifndef TGCD_GAME_ROUNDS_H
#define TGCD_GAME_ROUNDS_H

#include "game/board.h"

typedef enum {
    STAGE_MIXED,  /* units may be spread over on/off plans */
    STAGE_CHOSEN, /* every unit has one plan */
} Stage;

/* Plays on from the board's position until it is at rest, or for `rounds_max` more; false if time
 * ran out in mixed plans. `gap` is only reported. */
bool rounds_play(Board *board, Stage stage, int rounds_max, double gap);

/* Notes the prices of the last closing as those to open with. */
void rounds_note_opening(Board *board);

/* Posts the opening prices, and sets buyers' shares to the lines' flows. Ramps keep their prices,
 * unless those belong to a closing that was far from the opening. */
void rounds_reopen(Board *board, bool forget_ramps);

/* Updates the board's report and trace after a round; the report is converged if the imbalance is
 * at most 0.1% of the energy traded, or 1 MWh. */
void rounds_record(Board *board);

/* Copies the report into a result, ending its trace with the last round. */
void rounds_publish(Arena *arena, const Board *board, Result *result);

/* The evolutionary layer: buyers' shares on every line move by replicator dynamics. */
void buyers_evolve(Board *board);

/* The leaders' layer: each price moves with its excess demand. Counts the round. */
void sellers_reprice(Board *board);

#endif
