/* Statements: a day's settlement as JSON, sums of days, and one area's part of either.
 * docs/settlement.md has the fields. Each function returns a new reference. */
#ifndef TGCD_FORMAT_SETTLEMENT_JSON_H
#define TGCD_FORMAT_SETTLEMENT_JSON_H

#include <jansson.h>

#include "base/problems.h"
#include "model/market.h"
#include "settlement/settlement.h"

/* The whole market's statement for the day, which only the operator may read. */
json_t *settlement_to_json(const Market *market, const Settlement *settlement);

/* The sum of an array of days' statements, oldest first, which may be empty. NULL, with a problem,
 * if one is not a day's statement or a sum exceeds 64 bits. */
json_t *settlement_sum(const json_t *days, Problems *problems);

/* What one area may read of a day's statement or of a sum; NULL if it has no part in it. */
json_t *settlement_area_view(const json_t *statement, const char *area_id);

#endif
