/* An area as rows and columns of a programme. Each kind of resource is one file in
 * src/game/resources, and one line in the list there; nothing else in the game names it. */
#ifndef TGCD_GAME_RESOURCES_H
#define TGCD_GAME_RESOURCES_H

#include "game/board.h"

typedef struct {
    const Board *board;
    AreaState *state;
    Convex *convex;
    bool posted; /* a response to the posted prices, and not part of the closing */
} AreaProgramme;

/* Gives the area its goods, its assets and each resource's state. */
void resources_open(const Board *board, AreaState *state);

/* Adds the area's rows, and the columns of all but its assets. */
void resources_add(const AreaProgramme *programme);

/* After a closing: tightens whatever breaks a last-resort rule, and says whether anything did. */
bool resources_curb(Board *board, AreaState *state);

/* The stiffness that holds a row over this many MW nearly exactly in a response. */
double firm_stiffness(const AreaState *state, double size_mw);

#endif
