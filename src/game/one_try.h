/* One try at whole plans: closes the market on them, and improves them while that pays. */
#ifndef TGCD_GAME_ONE_TRY_H
#define TGCD_GAME_ONE_TRY_H

#include "trial.h"

/* Tries the board's plans, and keeps the outcome if it is the best. Returns its cost. */
double search_try(Search *search);

#endif
