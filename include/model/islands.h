/* The parts of a market that cannot affect each other. Each is cleared by itself, so that no result
 * depends on a part that it cannot trade with. */
#ifndef TGCD_MODEL_ISLANDS_H
#define TGCD_MODEL_ISLANDS_H

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"

typedef struct {
    Market market;
    Result result;      /* its series are those of the whole market's result */
    int *areas, *lines; /* their indexes in the whole market */
} Island;

/* Areas belong together if a line joins them, or a corridor limits lines of both. */
Island *market_islands(Arena *arena, const Market *market, const Result *result, int *count);

/* Puts into the whole market's result what the cleared islands do not share with it: their bounds'
 * sum, and one report of their games. */
void islands_join(Arena *arena, const Market *market, const Island *islands, int count,
                  Result *result);

#endif
