/* Chooses one on/off plan for each unit and the periods in which held lines change. */
#ifndef TGCD_GAME_REPLAN_H
#define TGCD_GAME_REPLAN_H

#include "game/board.h"

typedef struct {
    bool wary_of_ramps; /* count on units only within one ramp of where they run now */
    bool exchanges;     /* also try changing two units at once, which takes quadratic time */
} Replanning;

/* Makes mixed plans whole, and then changes any one unit's or line's plan that lowers the cost with
 * the other flows as they are. Returns the saving that it expects from those changes, in money. */
double board_replan(Board *board, Replanning how);

/* Takes over the plans of a result. */
void board_adopt(Board *board, const Result *result);

#endif
