/* What an area could send under contract, were it to shed all its load. */
#ifndef TGCD_CONTRACTS_SUPPLY_H
#define TGCD_CONTRACTS_SUPPLY_H

#include <stdbool.h>

#include "model/accounts.h"
#include "model/market.h"

/* Whether it could send `promised_mw`. Fills `supply_mw` with the most that it could raise, energy
 * that is limited over the day going first where the promise lacks it. */
bool supply_covers(const Market *market, const Area *area, const AreaAccount *account,
                   const double *promised_mw, double *supply_mw);

#endif
