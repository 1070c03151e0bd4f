/* From plans to schedules and shadow prices. */
#ifndef TGCD_CENTRAL_DISPATCH_H
#define TGCD_CENTRAL_DISPATCH_H

#include "formulation/formulation.h"

/* Writes the least-cost schedules under these plans and the last-resort rules, with ties shared pro
 * rata, and the least shadow prices. False if there are none, or time runs out. */
bool dispatch_plans(const Market *market, const Plans *plans, double deadline_s, Result *result);

#endif
