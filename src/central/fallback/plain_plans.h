/* Whole plans that stay near the mixed ones. */
#ifndef TGCD_CENTRAL_PLAIN_PLANS_H
#define TGCD_CENTRAL_PLAIN_PLANS_H

#include "../formulation/formulation.h"
#include "outline.h"

/* Units take the hull prices in the day's result. Then more are turned on, those that lose least by
 * it first, until each area has the cover that is wanted; `given` gets what it has in the end. The
 * units in `kept` (NULL: none) end the day on. */
Plans plain_plans(Arena *arena, Day day, const Outline *outline, bool *const *kept, Cover *given);

#endif
