/* A unit's best plan and outputs under its ramps. */
#ifndef TGCD_COMMITMENT_RAMPED_H
#define TGCD_COMMITMENT_RAMPED_H

#include "unramped.h"

/* `bound` must hold a plan. Fills `mw` in the periods of the best plan's spells. */
void ramped_search(const UnitDay *day, const Unramped *bound, UnitPlan *plan, double *mw);

#endif
