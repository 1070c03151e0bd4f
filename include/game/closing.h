/* Removes the game's last imbalance, and writes out the position. */
#ifndef TGCD_GAME_CLOSING_H
#define TGCD_GAME_CLOSING_H

#include "game/board.h"

/* Moves schedules and own prices to the exact equilibrium for the board's plans that lies next to
 * them; posted prices and shares stay. False if it does not get there. */
bool board_close(Board *board);

/* Writes the schedules, prices and multipliers into a result. Groups must be whole. */
void board_write(const Board *board, Result *result);

#endif
