/* An area as rows and columns of a convex programme. */
#ifndef TGCD_GAME_AREA_PROGRAMME_H
#define TGCD_GAME_AREA_PROGRAMME_H

#include "game/board.h"

typedef enum {
    TRADE_POSTED,  /* against posted prices and what the lines carry: a response */
    TRADE_CLOSING, /* lines are columns of the same programme, or are priced apart */
} Trade;

typedef struct {
    const Board *board;
    Player *player;
    Convex *convex;
    Trade trade;
    double firmness;    /* the stiffness of rows that are not posted, against the area's base */
    double price_width; /* the price difference that moves a column over its whole range */
    int first_row;
} AreaProgramme;

typedef enum { ROLE_GREEN, ROLE_OTHER, ROLE_DEMAND, ROLE_LOST_LOAD, ROLE_SPILL } Role;

/* What one MW in this role adds to a good. */
double role_factor(const Area *area, Role role, int good);

/* Adds the area's rows, setting first_row, and all of its columns but the units. */
void area_add_market(AreaProgramme *programme);

/* Adds the units that are in play, and the others as constants. */
void area_add_units(const AreaProgramme *programme);

/* Chooses the outputs and ramps in play from the area's own prices; those within `margin` of
 * moving come in, and with `keep`, none goes out. Returns whether one that was left out mattered.
 */
bool area_screen_units(Player *player, double margin, bool keep);

static inline int area_row(const AreaProgramme *programme, int good, int period)
{
    return programme->first_row + good * programme->board->period_count + period;
}

#endif
