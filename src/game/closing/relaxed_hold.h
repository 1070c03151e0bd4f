/* A held line that has no change periods yet keeps to rows that every held schedule obeys. */
#ifndef TGCD_GAME_RELAXED_HOLD_H
#define TGCD_GAME_RELAXED_HOLD_H

#include "game/board.h"

enum { NO_ROW = -1 };

/* The rows that a stretch's flow enters, besides those of its periods. Any may be NO_ROW. */
typedef struct {
    int move;
    int edges[EDGE_COUNT];
} StretchRows;

/* Puts in play the edges that the flow passes at a notable gain. None goes out again. */
void relaxed_hold_screen(const Board *board, LineState *tie);

/* Whether that would put any more in play. */
bool relaxed_hold_is_missed(const Board *board, const LineState *tie);

/* Adds the rows and the moves between stretches, and fills in `rows` for each stretch. */
void relaxed_hold_add(const Board *board, LineState *tie, double stiffness, StretchRows *rows);

/* Puts the newest column, the stretch's flow, into the rows of its edges and ceilings. */
void relaxed_hold_enter_flow(const Board *board, const LineState *tie, const Stretch *stretch,
                             const StretchRows *rows);

#endif
