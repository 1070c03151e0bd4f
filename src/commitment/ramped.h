/* A unit's best plan and outputs under its ramps. */
#ifndef TGCD_COMMITMENT_RAMPED_H
#define TGCD_COMMITMENT_RAMPED_H

#include "unramped.h"

/* Replaces the unramped `plan` with the best, and fills `mw` in the periods of its spells. */
void ramped_search(const UnitDay *day, const Unramped *bound, UnitPlan *plan, double *mw);

#endif
