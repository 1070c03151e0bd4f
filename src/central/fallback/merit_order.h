/* First prices for a market of any size. */
#ifndef TGCD_CENTRAL_MERIT_ORDER_H
#define TGCD_CENTRAL_MERIT_ORDER_H

#include "model/noon.h"

/* The duals of the market with each unit as a plain offer, at its mean cost at full output; NULL if
 * time runs out. */
const double *merit_order_duals(Arena *arena, Day day, double deadline_s);

#endif
