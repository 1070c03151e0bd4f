/* A vector that is mostly zero. */
#ifndef TGCD_CONVEX_SPARSE_H
#define TGCD_CONVEX_SPARSE_H

#include <stdbool.h>

#include "base/arena.h"

typedef struct {
    double *values;
    bool *is_listed;
    int *listed; /* the `count` places that may not be zero */
    int count;
} Sparse;

static inline Sparse sparse_new(Arena *arena, int size)
{
    return (Sparse){ARENA_ARRAY(arena, double, size), ARENA_ARRAY(arena, bool, size),
                    ARENA_ARRAY(arena, int, size + 1), 0};
}

/* It has no branch to mispredict. */
static inline void sparse_add(Sparse *vector, int place, double value)
{
    vector->listed[vector->count] = place;
    vector->count += !vector->is_listed[place];
    vector->is_listed[place] = true;
    vector->values[place] += value;
}

static inline void sparse_clear(Sparse *vector)
{
    for (int k = 0; k < vector->count; k++) {
        vector->values[vector->listed[k]] = 0;
        vector->is_listed[vector->listed[k]] = false;
    }
    vector->count = 0;
}

#endif
