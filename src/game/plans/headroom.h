/* How much more the market around each area could supply without starting a unit. */
#ifndef TGCD_GAME_HEADROOM_H
#define TGCD_GAME_HEADROOM_H

#include "game/board.h"

/* A series for each area, as a share of size: its own, averaged with that of the areas that lines
 * free to change lead to. */
double **headroom_shares(Arena *arena, const Board *board);

#endif
