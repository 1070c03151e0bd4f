/* Large changes to a try's plans, where small ones are too dear or were not enough. */
#ifndef TGCD_GAME_MEND_H
#define TGCD_GAME_MEND_H

#include "trial.h"

/* Mends the plans last closed. */
void mend_last(Trial *trial);

/* Mends the cheapest plans, if they shed load or are far off. */
void mend_cheapest(Trial *trial);

#endif
