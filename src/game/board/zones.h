/* Neighbouring areas in groups small enough for one core's cache, with few lines between groups. */
#ifndef TGCD_GAME_ZONES_H
#define TGCD_GAME_ZONES_H

#include "game/board.h"

/* The zones depend on the market alone, never on the threads. */
Zones zones_new(Arena *arena, const Board *board);

#endif
