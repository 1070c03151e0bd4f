/* A series has one value for each period of a market's day. */
#ifndef TGCD_MODEL_SERIES_H
#define TGCD_MODEL_SERIES_H

#include "base/arena.h"
#include "model/market.h"

/* A series of zeros. */
static inline double *new_series(Arena *arena, const Market *market)
{
    return ARENA_ARRAY(arena, double, market->period_count);
}

static inline double **new_series_list(Arena *arena, const Market *market, int count)
{
    double **list = ARENA_ARRAY(arena, double *, count);
    for (int i = 0; i < count; i++)
        list[i] = new_series(arena, market);
    return list;
}

#endif
