/* New change periods for a try's held lines. */
#ifndef TGCD_GAME_RETIME_H
#define TGCD_GAME_RETIME_H

#include "trial.h"

/* In periods; 1 if no line is held. */
int longest_hold(const Board *board);

/* Goes to the position, with every hold relaxed. */
void relax_holds(Board *board, const Position *position);

/* Improves the change periods of the try's cheapest plans, for as long as that saves. */
void refit_holds(Trial *trial);

/* With the position's units, the lines flow with holds relaxed, choose change periods from that,
 * and refit them. It goes by cost alone; the try still keeps its best plans. */
void retime(Trial *trial, const Position *position);

#endif
