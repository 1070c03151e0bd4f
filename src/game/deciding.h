/* Turns mixed plans into whole ones a few at a time, so that the rest can make up for each. */
#ifndef TGCD_GAME_DECIDING_H
#define TGCD_GAME_DECIDING_H

#include "game/board.h"

typedef struct {
    double share;    /* of an area's mixed fleets that one step decides; always at least one */
    double on_above; /* a unit that is on for more than this part of the mix is taken to be on */
} Deciding;

/* Decides each area's largest mixed units; false if none was left. */
bool board_decide_some(Board *board, Deciding how);

/* Lets every fleet mix again. */
void board_undecide(Board *board);

#endif
