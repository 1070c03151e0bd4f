/* The most that a unit can give. */
#ifndef TGCD_MODEL_UNIT_ROOM_H
#define TGCD_MODEL_UNIT_ROOM_H

#include <stdbool.h>

#include "model/market.h"

/* Sets `on` wherever outages and the minimum down time allow. This is a must-run unit's plan, and
 * is feasible for any unit. */
void unit_always_on(const Market *market, const Unit *unit, bool *on);

/* Adds to `mw` the highest output that the unit can reach under that plan. */
void unit_add_highest_output(const Market *market, const Unit *unit, double *mw);

#endif
