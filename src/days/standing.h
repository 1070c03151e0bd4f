/* The checks of the rules, areas, lines, corridors and contracts, which many days share. */
#ifndef TGCD_DAYS_STANDING_H
#define TGCD_DAYS_STANDING_H

#include "days/admission.h"

/* The list of a frame that holds, or is overridden by, this kind of input; or NULL. */
const char *frame_list_of(InputKind kind);

/* Checks a standing document by itself, under the rules. */
void standing_check_alone(Transaction *transaction, const Proposal *proposal, Problems *problems);

/* With the proposal stored, checks the standing data and each open day that it touches. */
Admission standing_check_together(Transaction *transaction, const Calendar *calendar,
                                  const Proposal *proposal, Problems *problems);

/* Copies problems: those under `prefix` lose it, and the rest get no path but are told as "WHERE,
 * PATH: CAUSE". Returns true if there were any of the first kind. */
bool problems_under(const Problems *found, const char *prefix, const char *where,
                    Problems *problems);

#endif
