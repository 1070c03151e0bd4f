/* The state in which a published day leaves its units, stores and lines, and the next day finds
 * them. */
#ifndef TGCD_DAYS_CARRY_H
#define TGCD_DAYS_CARRY_H

#include <jansson.h>

#include "model/market.h"
#include "model/result.h"

/* A new {units: {area: {unit: {on, mw, hours}}}, storage: {area: {store: MWh}}, lines: {line:
 * {from, to, mw}}}. */
json_t *carry_closing_state(const Market *market, const Result *result);

/* Gives `initial` to each unit of the bid that has none, from its area's part of a closing state.
 * The units are taken to have stayed as they were for `idle_hours` since. */
void carry_into_bid(json_t *bid, const json_t *unit_states, double idle_hours);

/* Gives `initial_mwh` to each store of the bid that has none, from its area's levels. In a bid kept
 * from another day it replaces the one that is there. */
void carry_into_storage(json_t *bid, const json_t *levels, bool kept);

/* Sets `initial_mw` on each line that the closing state knows between the same two areas. */
void carry_into_lines(json_t *lines, const json_t *line_states);

#endif
