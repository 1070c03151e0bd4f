/* Decides which indifference sets which price, so that no explanation goes round in a circle. */
#ifndef TGCD_EXPLAIN_ASSIGNMENT_H
#define TGCD_EXPLAIN_ASSIGNMENT_H

#include "inquiry.h"

typedef struct {
    const Indifference *indifference; /* NULL if none bears on the price */
    RangeRule range;
} Setter;

/* A setter for each of the inquiry's unknowns. */
Setter *assign_setters(Inquiry *inquiry);

#endif
