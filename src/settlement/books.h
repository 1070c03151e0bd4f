/* What the parts of one day's settlement share. */
#ifndef TGCD_SETTLEMENT_BOOKS_H
#define TGCD_SETTLEMENT_BOOKS_H

#include "model/accounts.h"
#include "settlement/settlement.h"

typedef struct {
    Arena *arena;
    const Market *market;
    const Result *result;
    const AreaAccount *accounts;
    Till *till;
} Books;

/* The certificates that the area with this index owes and holds, and its penalty. */
QuotaPosition quota_position(const Books *books, int area_index);

/* The parties of the area with this index that the published prices leave out of pocket. */
OutOfPocket out_of_pocket(const Books *books, int area_index);

#endif
