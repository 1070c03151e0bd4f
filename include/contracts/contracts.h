/* Today's part of the monthly contracts: how much energy each delivers, and when. */
#ifndef TGCD_CONTRACTS_CONTRACTS_H
#define TGCD_CONTRACTS_CONTRACTS_H

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"

/* Fills the contracts and each line's contract_mw in a new result, and adds any warnings. Profiles
 * are whole multiples of 0.001 MW, and leave every line a schedule within its limits. */
void contracts_schedule(Arena *arena, const Market *market, Result *result);

#endif
