/* What some whole plans come to, and which of two is better. */
#ifndef TGCD_GAME_OUTCOME_H
#define TGCD_GAME_OUTCOME_H

#include "game/closing.h"
#include "game/position.h"

/* With no position, nothing was found and all figures are INFINITY. */
typedef struct {
    double shed_mwh, last_resorts_cost, cost;
    Position *position;
    bool played; /* the game converged on these very plans, and the result has its report */
} Outcome;

extern const Outcome NO_OUTCOME;

/* Closes the board's plans; only roughly if they are plainly worse than the `rival`. The mix cost
 * `bound`. The outcome has no position. */
Outcome outcome_close(Board *board, Outcome rival, double bound);

/* Replaces `kept` with the outcome just closed, and saves the board's position in it. */
void outcome_keep(Outcome *kept, Outcome closed, const Board *board);

bool outcome_sheds(Outcome outcome);

/* No saving makes up for load that other plans would spare. */
bool outcome_is_better(Outcome outcome, Outcome than);

/* The better, or the first of equals. It frees the position of the other. */
Outcome outcome_better_of(Outcome first, Outcome second);

#endif
