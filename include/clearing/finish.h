/* Turns a method's unrounded outcome into the numbers that are published. */
#ifndef TGCD_CLEARING_FINISH_H
#define TGCD_CLEARING_FINISH_H

#include "base/arena.h"
#include "base/workers.h"
#include "model/market.h"
#include "model/result.h"

/* Rounds schedules, shadow prices and multipliers so that balances and holds survive, then fills
 * in the published prices, cost, profits, buyers' splits and warnings. Call it once, after a method
 * has set flow_mw, green_mw and other_mw, the areas' schedules, shadow prices and lower bound. */
void result_finish(Arena *arena, const Market *market, Workers *workers, Result *result);

/* Refills the cost and every profit from a result's schedules and published prices. */
void result_reckon(const Market *market, Result *result);

#endif
