/* Small changes to a try's plans, each checked by a closing. */
#ifndef TGCD_GAME_POLISH_H
#define TGCD_GAME_POLISH_H

#include "trial.h"

/* Whether the work that is left buys enough closings like the last. A swap mends one place for each
 * closing, and the models all areas at once but less surely. */
bool can_afford_swaps(const Trial *trial);

/* Polishes the cheapest plans, even if they shed load: a sliver is often spared in the end, when
 * held lines change at other times. False if the search has ended or cannot afford it. */
bool polish_cheapest(Trial *trial);

/* Polishes the best plans, which never come to shed more. */
void polish_best(Trial *trial);

#endif
