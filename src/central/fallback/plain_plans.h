/* Whole plans that stay near the mixed ones. */
#ifndef TGCD_CENTRAL_PLAIN_PLANS_H
#define TGCD_CENTRAL_PLAIN_PLANS_H

#include "../hull.h"

/* Units take the hull prices. Then more are turned on, those that lose least by it first, until
 * each area's can reach its series in `wanted_mw`. Those in `kept` (NULL: none) end the day on. */
Plans plain_plans(Arena *arena, const Hull *hull, double *const *wanted_mw, bool *const *kept);

#endif
