/* A local search over one area's on/off plans, against its merit order. */
#ifndef TGCD_GAME_RECOMMIT_H
#define TGCD_GAME_RECOMMIT_H

#include "stack.h"

/* Makes the area's crews whole, then improves their plans; returns what the improvements save. */
double recommit_units(Player *player, Stack *stack, bool exchanges);

#endif
