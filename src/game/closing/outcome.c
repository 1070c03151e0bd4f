/* Writes the board's position into a result. */
#include <string.h>

#include "base/numbers.h"
#include "game/closing.h"

static void copy_series(const Board *board, double *to, const double *from)
{
    memcpy(to, from, board->period_count * sizeof *to);
}

static void write_units(const Board *board, const AlikeUnits *alike, AreaResult *plan)
{
    UnitResult *unit = &plan->units[alike->kind->first_unit];
    for (const UnitGroup *group = alike->groups; group != NULL; group = group->next) {
        for (int left = (int)group->count; left > 0; left--, unit++) {
            memcpy(unit->on, group->on, board->period_count * sizeof *unit->on);
            copy_series(board, unit->mw, group->mw);
        }
    }
}

static void write_prices(const Board *board, const AreaState *state, AreaResult *plan)
{
    const Good *goods = state->goods;
    AreaMultipliers *multipliers = &plan->multipliers;
    copy_series(board, plan->shadow_energy_price, goods[GOOD_ENERGY].own_price);
    copy_series(board, plan->shadow_certificate_price, goods[GOOD_CERTIFICATES_OUT].own_price);
    multipliers->given = true;
    copy_series(board, multipliers->delivered_certificate_price,
                goods[GOOD_CERTIFICATES_IN].own_price);
    for (int k = 0; k < state->area->security_count; k++)
        copy_series(board, multipliers->security_price[k], goods[TRADED_GOODS + k].own_price);
    for (int t = 0; t < board->period_count; t++)
        multipliers->quota_price[t] = area_quota_price(state, t);
}

static void write_area(const Board *board, const AreaState *state, AreaResult *plan)
{
    for (int f = 0; f < state->alike_count; f++)
        write_units(board, &state->kinds[f], plan);
    for (int s = 0; s < state->area->sell_count; s++)
        copy_series(board, plan->sell_mw[s], state->sell_mw[s]);
    for (int b = 0; b < state->area->buy_count; b++)
        copy_series(board, plan->buy_mw[b], state->buy_mw[b]);
    copy_series(board, plan->renewable_mw, state->renewable_mw);
    copy_series(board, plan->lost_load_mw, state->lost_load_mw);
    copy_series(board, plan->spill_mw, state->spill_mw);
    write_prices(board, state, plan);
}

void board_write(const Board *board, Result *result)
{
    for (int a = 0; a < board->market->area_count; a++)
        write_area(board, &board->areas[a], &result->areas[a]);
    for (int l = 0; l < board->market->line_count; l++) {
        copy_series(board, result->lines[l].flow_mw, board->lines[l].flow_mw);
        copy_series(board, result->lines[l].green_mw, board->lines[l].green_mw);
        copy_series(board, result->lines[l].other_mw, board->lines[l].other_mw);
    }
}
