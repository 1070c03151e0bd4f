/* A closed board's plans, flows and prices, kept so that a search can come back to them. */
#ifndef TGCD_GAME_POSITION_H
#define TGCD_GAME_POSITION_H

#include "game/board.h"

typedef struct Position Position;

/* It lasts until it is freed once more than it is shared. NULL may be freed. */
Position *position_save(const Board *board);
Position *position_share(Position *position);
void position_free(Position *position);

/* The board must be closed again before its programme is read. */
void position_restore(Board *board, const Position *position);

/* Restores all but prices and the areas' other schedules, so any board of the market will do. */
void position_restore_plans(Board *board, const Position *position);

/* Restore only one of an area's kinds of unit, or one line's flows and change periods. */
void position_restore_kind(Board *board, const Position *position, int area, int kind);
void position_restore_line(Board *board, const Position *position, int line);

/* By how much the areas' running units differ in size, summed over areas and periods. */
double position_distance_mw(const Board *board, const Position *one, const Position *other);

#endif
