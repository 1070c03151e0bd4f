/* Chooses one on/off plan for each unit and the periods in which held lines change. */
#ifndef TGCD_GAME_REPLAN_H
#define TGCD_GAME_REPLAN_H

#include "game/board.h"

/* Each includes those before it. */
typedef enum {
    REPLAN_LINES,
    REPLAN_UNITS,     /* which also makes mixed plans whole */
    REPLAN_EXCHANGES, /* two units at once */
} Replanning;

/* Changes the plan of each held line, and then of each unit, where that lowers the cost with the
 * other flows as they are. Returns the saving that it expects, in money. */
double board_replan(Board *board, Replanning how);

/* Takes over the plans of a result. */
void board_adopt(Board *board, const Result *result);

#endif
