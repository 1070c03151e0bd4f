/* Units' plans that were closed with holds relaxed. What holds then add can differ by more than the
 * plans do, so the cheapest need not stay so. */
#ifndef TGCD_GAME_CONTENDERS_H
#define TGCD_GAME_CONTENDERS_H

#include "game/position.h"

typedef struct Contenders Contenders;
Contenders *contenders_new(void);
void contenders_free(Contenders *contenders);

/* Takes the board's plans. */
void contenders_add(Contenders *contenders, const Board *board, double cost);

/* Gives out the plans that promise most: at first the cheapest, and then those that are both cheap
 * and unlike the ones before. NULL if none is below `cost`. */
const Position *contenders_next(Contenders *contenders, const Board *board, double cost);

#endif
