/* The steps of result_finish. */
#ifndef TGCD_CLEARING_FINISHING_H
#define TGCD_CLEARING_FINISHING_H

#include "verify/ledger.h"

/* Rounds every line's flow and its parts, which still add up. */
void round_lines(const Market *market, const AreaAccount *accounts, Result *result);

/* Rounds an area's schedules, after the lines, so that it stays in balance. */
void round_area(const Market *market, const AreaAccount *accounts, int area, Result *result);

/* Rounds both sets of prices, and publishes the one that the rules pick. */
void publish_prices(const Market *market, const AreaAccount *accounts, Result *result);

/* Adds a warning for each dropped initial flow, and each use of a last resort. */
void warn_of_last_resorts(Arena *arena, const Market *market, const Ledger *ledgers,
                          Result *result);

#endif
