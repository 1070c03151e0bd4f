/* What the parts of one day's settlement share. */
#ifndef TGCD_SETTLEMENT_BOOKS_H
#define TGCD_SETTLEMENT_BOOKS_H

#include <math.h>

#include "base/numbers.h"
#include "model/accounts.h"
#include "model/pricing.h"
#include "settlement/settlement.h"

typedef struct {
    Arena *arena;
    const Market *market;
    const Result *result;
    const AreaAccount *accounts;
    Till *till;
} Books;

static inline int period_minutes(const Market *market)
{
    return (int)lround(market->period_hours * 60);
}

static inline double energy_mwh(const Market *market, const double *mw)
{
    return sum_of(mw, market->period_count) * market->period_hours;
}

/* Those that go with the published set of prices. */
static inline const AreaMultipliers *published_multipliers(const Books *books, int area_index)
{
    return area_prices(&books->result->areas[area_index], books->result->pricing).multipliers;
}

/* What a spot certificate is worth to an area on arrival. Without multipliers the penalty stands
 * in: no certificate is worth more. */
double delivered_certificate_worth(const Books *books, int area_index, int period);

/* What a line's spot trade is worth to its buyer. */
Fen worth_on_arrival(const Books *books, int line_index);

/* What one line's spot trade uses of a corridor, at the corridor's price. */
Fen corridor_rent(const Books *books, int corridor_index, const CorridorTerm *term);

/* An area's reserve, and each of its stores. */
ReservePosition reserve_position(const Books *books, int area_index);
StorePosition *store_positions(const Books *books, int area_index);

/* The certificates that the area with this index owes and holds, and its penalty. */
QuotaPosition quota_position(const Books *books, int area_index);

/* The parties of the area with this index that the published prices leave out of pocket. */
OutOfPocket out_of_pocket(const Books *books, int area_index);

#endif
