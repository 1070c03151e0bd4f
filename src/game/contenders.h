/* Units' plans that were closed with holds relaxed. What holds then add can differ by more than the
 * plans do, so the cheapest need not stay so. */
#ifndef TGCD_GAME_CONTENDERS_H
#define TGCD_GAME_CONTENDERS_H

#include "trial.h"

typedef struct Contenders Contenders;
Contenders *contenders_new(void);
void contenders_free(Contenders *contenders);

/* Takes the board's plans. */
void contenders_add(Contenders *contenders, const Board *board, double cost);

/* Retimes the cheapest and, if its holds are dear, a few that are most unlike it. `rival` is one of
 * the trial's outcomes. */
void contenders_retime(Contenders *contenders, Trial *trial, const Outcome *rival);

#endif
