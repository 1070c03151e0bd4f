/* Makes a schedule that nearly meets every limit meet them exactly. */
#ifndef TGCD_CENTRAL_REPAIR_H
#define TGCD_CENTRAL_REPAIR_H

#include <stdbool.h>

#include "model/market.h"
#include "model/result.h"

/* Moves the result's volumes, keeping its on/off plans, change periods and prices. Each MWh moved
 * counts `moving_price` on top of its cost, so only what must move does, or what saves more than
 * that. False if there is no such schedule, or no time. */
bool central_repair(const Market *market, double moving_price, double deadline_s, Result *result);

#endif
