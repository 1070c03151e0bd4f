/* A try makes the mixed plans whole, and then improves them. The caller frees the position of its
 * outcome. */
#ifndef TGCD_GAME_TRIES_H
#define TGCD_GAME_TRIES_H

#include "trial.h"

/* The board must stand on the mix. Lanes of other seeds try other plans. */
Lane lane_begin(Board *board, uint64_t seed);
void lane_end(Lane *lane);

/* Improves the whole plans that the board has. */
Outcome try_plans(Lane *lane, const Standing *standing);

/* Starts from the mix and a share of the best plans. `number` sets how the rest are made whole. */
Outcome try_again(Lane *lane, const Standing *standing, int number);

#endif
