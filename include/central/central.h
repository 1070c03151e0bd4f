/* The whole market as one mixed-integer programme: the reference method, and its export. */
#ifndef TGCD_CENTRAL_CENTRAL_H
#define TGCD_CENTRAL_CENTRAL_H

#include <stdbool.h>
#include <stdio.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"
#include "model/solving.h"

/* Clears by Cbc and Clp, as model/solving.h describes; false, with the reason, if it cannot. Calls
 * from several threads take turns in the solvers. */
bool central_solve(const Market *market, const Solving *solving, Result *result,
                   Problems *problems);

/* Clears a market of any size without a search, for when the game has failed: plain plans,
 * dispatched and priced by Clp, as model/solving.h describes. Returns NULL, or why it could not. */
const char *central_fallback_solve(const Market *market, const Solving *solving, Result *result);

/* Schedules the contracts and writes the programme as free-format MPS; false on a write error. */
bool central_write_mps(Arena *arena, const Market *market, FILE *out);

/* The least net cost that an area can reach alone at the result's shadow prices, keeping its units'
 * on/off plan and the periods in which its held inbound lines change; false if Clp finds none. */
bool central_best_response(const Market *market, const Result *result, int area, double *net_cost);

#endif
