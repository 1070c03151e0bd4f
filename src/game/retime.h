/* New change periods for a try's held lines. */
#ifndef TGCD_GAME_RETIME_H
#define TGCD_GAME_RETIME_H

#include "trial.h"

/* In periods; 1 if no line is held. */
int longest_hold(const Board *board);

/* Goes to the position, with every hold relaxed. */
void relax_holds(Board *board, const Position *position);

/* With the position's units, the lines flow with holds relaxed, choose change periods from that,
 * and shift them for as long as that saves. It goes by cost alone; the try still keeps its best
 * plans. */
void retime(Trial *trial, const Position *position);

/* Units' plans that were closed with holds relaxed. What holds then add can differ by more than the
 * plans do, so the cheapest need not stay so. */
typedef struct Contenders Contenders;
Contenders *contenders_new(void);
void contenders_free(Contenders *contenders);

/* Takes the board's plans. */
void contenders_add(Contenders *contenders, const Board *board, double cost);

/* Retimes the cheapest and, if its holds are dear, a few that are most unlike it. `rival` is one of
 * the trial's outcomes. */
void contenders_retime(Contenders *contenders, Trial *trial, const Outcome *rival);

#endif
