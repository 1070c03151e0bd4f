/* A local search over one area's on/off plans, against its merit order. */
#ifndef TGCD_GAME_RECOMMIT_H
#define TGCD_GAME_RECOMMIT_H

#include "merit_order.h"

/* Makes the area's groups whole, then improves their plans; returns what the improvements save. */
double recommit_units(AreaState *state, MeritOrder *merit, bool exchanges);

#endif
