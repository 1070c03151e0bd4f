/* Turns a method's unrounded outcome into the numbers that are published. */
#ifndef TGCD_CLEARING_FINISH_H
#define TGCD_CLEARING_FINISH_H

#include "base/arena.h"
#include "base/workers.h"
#include "model/market.h"
#include "model/result.h"

/* Rounds schedules, prices and multipliers so that balances and limits survive, then fills in the
 * published prices, all that result_reckon() does, buyers' splits and warnings. It raises the lower
 * bound to the hull bound, and drops `closed` marks that no rule calls for. Call it once, after a
 * method has done what model/solving.h asks. */
void result_finish(Arena *arena, const Market *market, Workers *workers, Result *result);

/* Refills what follows from a result's schedules and prices: the cost, profits, reserve lacking,
 * corridors' flows, the hull bound and lost opportunities. */
void result_reckon(const Market *market, Result *result);

#endif
