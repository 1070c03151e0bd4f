/* violation - loading >= - limit. Net import is taken from the balance, so whatever an area gives
 * counts by its own factor less that of the import which it displaces. */
#include <math.h>

#include "model/series.h"
#include "resource.h"

static void *open_limits(const Board *board, AreaState *state)
{
    const Area *area = state->area;
    for (int k = 0; k < area->security_count; k++) {
        const SecurityLimit *limit = &area->security[k];
        Good *room = area_add_good(board, state, 0);
        room->is_limit = true;
        room->role_factors[ROLE_GREEN] = limit->import - limit->renewable;
        room->role_factors[ROLE_OTHER] = limit->import - limit->thermal;
        room->role_factors[ROLE_CHARGE] = limit->thermal - limit->import;
        room->role_factors[ROLE_DEMAND] = limit->load - limit->import;
        room->role_factors[ROLE_LOST_LOAD] = limit->import - limit->load;
        room->role_factors[ROLE_SPILL] = -limit->import;
        for (int t = 0; t < board->period_count; t++)
            room->wanted_mw[t] =
                (limit->import - limit->load) * area->load_mw[t] - limit->limit_mw[t];
    }
    return new_series_list(state->arena, board->market, area->security_count);
}

static void add_violations(const AreaProgramme *programme, void *own)
{
    double **violation_mw = own;
    for (int k = 0; k < programme->state->area->security_count; k++)
        area_add_shortfalls(programme, &programme->state->goods[TRADED_GOODS + k], violation_mw[k],
                            programme->board->market->rules.violation_price);
}

const Resource SECURITY_LIMITS = {open_limits, add_violations, NULL};
