/* The filter for constraints [62-65]: the (objective, violation) pairs that no other pair beats. */
#ifndef TGCD_IAOA_FILTER_H
#define TGCD_IAOA_FILTER_H

#include <stdbool.h>

enum { FILTER_ENTRIES_MAX = 32 };

typedef struct {
    double objective; /* F, to be minimised */
    double violation; /* G: the sum of what the constraints are missed by, 0 when all hold */
} Fitness;

/* Starts empty when all zero. */
typedef struct {
    int count;
    Fitness entries[FILTER_ENTRIES_MAX];
} Filter;

/* True if `a` is no worse than `b` in either part. */
static inline bool fitness_dominates(Fitness a, Fitness b)
{
    return a.objective <= b.objective && a.violation <= b.violation;
}

/* True if `a` is the better answer: less violation, or as much and a lower objective. */
static inline bool fitness_better(Fitness a, Fitness b)
{
    return a.violation < b.violation || (a.violation == b.violation && a.objective < b.objective);
}

/* Adds the pair and drops those it dominates; false, with no change, if an entry dominates it. A
 * full filter keeps the pairs of least violation. */
bool filter_admit(Filter *filter, Fitness fitness);

#endif
