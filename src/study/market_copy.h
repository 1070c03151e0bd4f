/* Clearing a changed copy of a market, and reading the result as one of the market itself. */
#ifndef TGCD_STUDY_MARKET_COPY_H
#define TGCD_STUDY_MARKET_COPY_H

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"

/* A copy with lists of areas and lines of its own, in the same order, and with room for
 * `spare_areas` more. What those lists point to is shared, so replace it rather than change it. */
Market *market_copy(Arena *arena, const Market *market, int spare_areas);

/* Reckons cost and profits from `market` and the result's published prices. The lower bound moves
 * with the cost, so that the gap stays that of the clearing. */
void reckon_afresh(const Market *market, Result *result);

#endif
