/* Where several prices have only one indifference between them, the market's rule divides it: the
 * prices have the least sum of squares. */
#ifndef TGCD_EXPLAIN_LEAST_SQUARES_H
#define TGCD_EXPLAIN_LEAST_SQUARES_H

#include "assignment.h"
#include "independence.h"

/* Each list has a place for every unknown. */
typedef struct {
    const Independence *basis;
    const Part *parts;
    const int *shares_with; /* for a free unknown, the one whose setter it shares; else NOWHERE */
} Sharing;

/* Gives each price that shares an indifference its own part of it, from which the others' prices
 * are gone. Where the prices are not the least, they all keep the whole. */
void divide_shared(Inquiry *inquiry, const Sharing *sharing, Setter *setters);

#endif
