/* The steps of setting up a board. */
#ifndef TGCD_GAME_OPENING_H
#define TGCD_GAME_OPENING_H

#include "game/board.h"

/* As the board's fields of these names. */
double market_size_mw(const Board *board);
double market_typical_price(const Board *board);

/* About how much power the area handles. */
double area_size_mw(const Board *board, const AreaState *state);

/* A line whose hold is relaxed to what every held schedule obeys. */
LineState line_open(const Board *board, const Line *line, const LineResult *flows);

/* If the line has a hold, adds it to its receiver's assets. */
void line_open_asset(const Board *board, LineState *tie);

#endif
