/* Lets Cbc decide which units are on and when held lines change. */
#ifndef TGCD_CENTRAL_CHOICES_H
#define TGCD_CENTRAL_CHOICES_H

#include "formulation/formulation.h"
#include "model/noon.h"

typedef struct {
    Plans plans;
    const double *duals; /* of the relaxation */
    double lower_bound;  /* for any plans that keep those units on */
} Choices;

/* Keeps the units in `kept` (NULL: none) on in the last period. False if the day has no schedule,
 * or time runs out before there is one. */
bool choose_plans(Arena *arena, Day day, bool *const *kept, double deadline_s, Choices *choices);

#endif
