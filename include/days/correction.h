/* An operator's correction of a published day. */
#ifndef TGCD_DAYS_CORRECTION_H
#define TGCD_DAYS_CORRECTION_H

#include "base/problems.h"
#include "store/publications.h"

/* Applies {reason, case, bids, forecasts, lines, corridors} to the case of a publication, which
 * gives the next revision's case; NULL with problems if that is not valid. Nothing is stored. */
FrozenCase *correction_apply(Transaction *transaction, const Publication *latest, json_t *request,
                             Problems *problems);

#endif
