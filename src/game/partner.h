/* A second lane, whose tries run beside those of the first. Both begin from the same standing and
 * end before either outcome counts, so it does not matter which is the quicker, or whether they
 * have a core each. */
#ifndef TGCD_GAME_PARTNER_H
#define TGCD_GAME_PARTNER_H

#include "trial.h"

typedef struct Partner Partner;

/* It copies the `first` lane, whose board goes back to its mix for that. NULL may be freed. */
Partner *partner_new(Lane *first);
void partner_free(Partner *partner);

/* Begins try `number`, with the effort and the work that the first lane has left. */
void partner_begin(Partner *partner, const Standing *standing, int number);

/* Waits for that try. The outcome's position, which the caller frees, is of another board. */
Outcome partner_await(Partner *partner);

#endif
