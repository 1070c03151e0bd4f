/* One unit's on/off plan, and the outputs that it allows. */
#ifndef TGCD_IAOA_GAME_PLAN_H
#define TGCD_IAOA_GAME_PLAN_H

#include "game/board.h"

typedef struct {
    const Asset *kind;
    UnitLimits limits;
    bool on[PERIODS_MAX];
    double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX];
} Plan;

/* Fills in the outputs. */
void plan_find_outputs(Plan *plan);

/* Puts off each switch until minimum times and the ramp down from last night allow it, switches off
 * in outages, and fills in the outputs. */
void plan_repair(Plan *plan);

/* The plan's outputs that lie within one ramp of where a schedule ran in the period before. */
Range plan_reach(const Plan *plan, const UnitResult *schedule, int period);

#endif
