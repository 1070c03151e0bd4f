/* A try makes the mixed plans whole, and then improves them. Each of these returns the outcome of
 * one, whose position the caller frees. */
#ifndef TGCD_GAME_TRIES_H
#define TGCD_GAME_TRIES_H

#include "trial.h"

/* A lane on a board that has just been closed in mixed plans. Lanes of other seeds try other plans.
 */
Lane lane_open(Board *board, uint64_t seed);
void lane_close(Lane *lane);

/* Improves the whole plans that the board has. */
Outcome try_plans(Lane *lane, const Standing *standing);

/* Starts from the mix and a share of the best plans. `number` sets how the rest are made whole. */
Outcome try_again(Lane *lane, const Standing *standing, int number);

#endif
