/* What a unit's schedule for the day amounts to. */
#ifndef TGCD_MODEL_UNIT_RUN_H
#define TGCD_MODEL_UNIT_RUN_H

#include "model/result.h"

/* What its starts cost, each by the time off before it. */
double unit_run_start_cost(const Market *market, const Unit *unit, const bool *on);

/* Its steps, no-load and start costs. */
double unit_run_cost(const Market *market, const Unit *unit, const UnitResult *run);

/* Adds to a series the reserve that it holds: what it could add within each period. */
void unit_run_add_reserve(const Market *market, const Unit *unit, const UnitResult *run,
                          double *reserve_mw);

#endif
