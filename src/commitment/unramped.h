/* A unit's best plan with the ramps between its running periods lifted, in one sweep. It is exact
 * if its outputs keep the ramps, and otherwise bounds the search that keeps them. */
#ifndef TGCD_COMMITMENT_UNRAMPED_H
#define TGCD_COMMITMENT_UNRAMPED_H

#include "unit_day.h"

/* A spell of one period costs `alone[start]`, and a longer one `head[start] + tail[end]`. */
typedef struct {
    double alone[PERIODS_MAX], head[PERIODS_MAX], tail[PERIODS_MAX + 1];
    double to_start[PERIODS_MAX];   /* the least net cost up to a start here, its cost included */
    double to_end[PERIODS_MAX + 1]; /* and up to a spell's end here */
    /* The best output in a longer spell's first period, in its last, and between them. */
    double first_mw[PERIODS_MAX], last_mw[PERIODS_MAX], through_mw[PERIODS_MAX];
} Unramped;

void unramped_search(const UnitDay *day, Unramped *found, UnitPlan *plan);

/* The part of that search that goes by prices alone: all but `to_start` and `to_end`. */
void unramped_cost_spells(const UnitDay *day, Unramped *found);

double unramped_net_cost(const UnitDay *day, const Unramped *found, const UnitPlan *plan);

/* Fills in the outputs of the plan's spells; true if the ramps leave its net cost as it is. */
bool unramped_outputs(const UnitDay *day, const Unramped *found, const UnitPlan *plan, double *mw);

#endif
