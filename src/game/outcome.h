/* What some whole plans come to, and which of two is better. */
#ifndef TGCD_GAME_OUTCOME_H
#define TGCD_GAME_OUTCOME_H

#include "game/closing.h"
#include "game/position.h"

/* With no position, nothing was found and all figures are INFINITY. */
typedef struct {
    double shed_mwh, last_resorts_cost, cost;
    bool sheds_for_a_start; /* or may do, which the rules forbid */
    Position *position;
} Outcome;

extern const Outcome NO_OUTCOME;

/* Closes the board's plans; only roughly if they are plainly worse than the `rival`. The mix cost
 * `bound`. The outcome has no position. */
Outcome outcome_close(Board *board, Outcome rival, double bound);

/* Replaces `kept` with an outcome whose position it then shares. */
void outcome_keep(Outcome *kept, Outcome outcome);

bool outcome_sheds(Outcome outcome);

/* No saving makes up for shedding load at all, or for shedding more to save a start. Otherwise the
 * cheaper is better. */
bool outcome_is_better(Outcome outcome, Outcome than);

/* The better, or the first of equals. It frees the position of the other. */
Outcome outcome_better_of(Outcome first, Outcome second);

#endif
