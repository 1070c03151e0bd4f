/* what running units could add + shortfall >= the reserve owed. The units enter it themselves. */
#include "base/numbers.h"
#include "resource.h"

static void *open_reserve(const Board *board, AreaState *state)
{
    for (int t = 0; t < board->period_count; t++) {
        double owed_mw = area_reserve_mw(state->area, t);
        if (owed_mw > 0 && state->reserve == NULL) {
            state->reserve = area_add_good(board, state, 0);
            state->reserve->is_limit = true;
        }
        if (owed_mw > 0)
            state->reserve->wanted_mw[t] = owed_mw;
    }
    return NULL;
}

static void add_reserve(const AreaProgramme *programme, void *own)
{
    (void)own;
    const AreaState *state = programme->state;
    if (state->reserve != NULL)
        area_add_shortfalls(programme, state->reserve, state->schedule->reserve_short_mw,
                            programme->board->market->rules.reserve_shortfall_price);
}

const Resource RESERVE = {open_reserve, add_reserve, NULL};
