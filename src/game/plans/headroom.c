#include "headroom.h"

#include <string.h>

#include "base/numbers.h"
#include "model/series.h"

/* Offers above this multiple of the typical price are a last resort, not headroom. */
static const double DEAR = 2;
static const int AVERAGING_PASSES = 10;

static void measure_area(const Board *board, const AreaState *state, double *share)
{
    const Area *area = state->area;
    double mw[PERIODS_MAX] = {0};
    for (const AlikeUnits *alike = state->kinds; alike < state->kinds + state->alike_count; alike++)
        for (const UnitGroup *group = alike->groups; group != NULL; group = group->next)
            for (int t = 0; t < board->period_count; t++)
                mw[t] += group->count * (group->high_mw[t] - group->mw[t]);
    for (int t = 0; t < board->period_count; t++) {
        mw[t] += area->renewables_mw[t] - state->renewable_mw[t];
        for (int s = 0; s < area->sell_count; s++)
            if (area->sell[s].price[t] < DEAR * board->typical_price)
                mw[t] += area->sell[s].mw[t] - state->sell_mw[s][t];
        share[t] = larger(mw[t], 0) / state->size_mw;
    }
}

/* The mean, by size, over the area and its neighbours. */
static void average_around(const Board *board, int area, double *const *shares, double *mean)
{
    const AreaAccount *account = board->areas[area].account;
    double size_mw = board->areas[area].size_mw;
    memcpy(mean, shares[area], board->period_count * sizeof *mean);
    for (int i = -account->inbound_count; i < account->outbound_count; i++) {
        const LineState *tie =
            &board->lines[i < 0 ? account->inbound[-1 - i] : account->outbound[i]];
        if (tie->limits.hold_periods > 1)
            continue;
        int other = i < 0 ? tie->line->from : tie->line->to;
        size_mw += board->areas[other].size_mw;
        double weight = board->areas[other].size_mw / size_mw;
        for (int t = 0; t < board->period_count; t++)
            mean[t] += weight * (shares[other][t] - mean[t]);
    }
}

double **headroom_shares(Arena *arena, const Board *board)
{
    int count = board->market->area_count;
    double **shares = new_series_list(arena, board->market, count);
    double **next = new_series_list(arena, board->market, count);
    for (int a = 0; a < count; a++)
        measure_area(board, &board->areas[a], shares[a]);
    for (int pass = 0; pass < AVERAGING_PASSES; pass++) {
        for (int a = 0; a < count; a++)
            average_around(board, a, shares, next[a]);
        double **done = next;
        next = shares;
        shares = done;
    }
    return shares;
}
