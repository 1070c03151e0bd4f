/* Decides which units are on and when held lines change. */
#ifndef TGCD_CENTRAL_CHOICES_H
#define TGCD_CENTRAL_CHOICES_H

#include "formulation.h"

/* Fixes every whole column, solves what is left, and proves a bound for any choices; false if the
 * programme has no solution, or time runs out. */
bool solve_with_choices(Formulation *formulation, double deadline_s, Solution *solution,
                        double *lower_bound);

#endif
