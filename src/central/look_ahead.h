/* The next morning is taken to be like this one. So the day is planned once from noon to noon, and
 * a unit that runs through midnight there is kept on at the end of the real day. */
#ifndef TGCD_CENTRAL_LOOK_AHEAD_H
#define TGCD_CENTRAL_LOOK_AHEAD_H

#include "formulation/formulation.h"

/* For each area and unit, whether to keep it on in the last period, given the noon-to-noon plans.
 */
bool **kept_for_morning(Arena *arena, const Market *market, const Plans *noon_plans);

#endif
