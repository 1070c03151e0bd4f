/* Chooses one on/off plan for each unit and the periods in which held lines change. */
#ifndef TGCD_GAME_REPLAN_H
#define TGCD_GAME_REPLAN_H

#include "game/board.h"

typedef enum {
    REPLAN_LINES,
    REPLAN_UNITS, /* which also makes mixed plans whole */
    REPLAN_ALL,   /* lines, then units, also two at once */
} Replanning;

/* Changes the plans of held lines and of units, one at a time, wherever the areas' merit orders
 * show a saving. Returns the saving that it expects, in money. */
double board_replan(Board *board, Replanning how);

/* Takes over the plans of a result. */
void board_adopt(Board *board, const Result *result);

#endif
