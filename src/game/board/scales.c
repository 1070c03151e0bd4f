/* The sizes and the price from which the game takes its steps and tolerances. */
#include <math.h>

#include "base/numbers.h"
#include "opening.h"

static double mean_of(const Board *board, const double *series)
{
    return sum_of(series, board->period_count) / board->period_count;
}

static double supply_mw(const Board *board, const Area *area)
{
    double mw = mean_of(board, area->renewables_mw);
    for (int u = 0; u < area->unit_count; u++)
        mw += area->units[u].max_mw;
    for (int s = 0; s < area->sell_count; s++)
        mw += mean_of(board, area->sell[s].mw);
    return mw;
}

static double demand_mw(const Board *board, const Area *area)
{
    double mw = mean_of(board, area->load_mw);
    for (int b = 0; b < area->buy_count; b++)
        mw += mean_of(board, area->buy[b].mw);
    return mw;
}

/* A unit or line far larger than this only says "no limit", and must not set any scale. */
double market_size_mw(const Board *board)
{
    double load_mw = 0, wanted_mw = 0, offered_mw = 0;
    for (int a = 0; a < board->market->area_count; a++) {
        const Area *area = &board->market->areas[a];
        load_mw += mean_of(board, area->load_mw);
        wanted_mw += demand_mw(board, area);
        offered_mw += supply_mw(board, area);
    }
    return larger(larger(load_mw, smaller(wanted_mw, offered_mw)), 1);
}

/* Cheap offers say little of the prices to come, where quotas or tariffs are dear. */
static double dearest_charge(const Board *board)
{
    double charge = 0;
    for (int a = 0; a < board->market->area_count; a++)
        charge = larger(charge, smaller(board->market->areas[a].quota.penalty,
                                        board->market->rules.lost_load_price));
    for (int l = 0; l < board->market->line_count; l++)
        charge = larger(charge, board->market->lines[l].tariff);
    return charge;
}

/* The mean size of the offers' prices, weighted by their MW. */
double market_typical_price(const Board *board)
{
    double weight_mw = 0, sum = 0;
    for (int a = 0; a < board->market->area_count; a++) {
        const Area *area = &board->market->areas[a];
        for (const Unit *unit = area->units; unit < area->units + area->unit_count; unit++) {
            double mw = smaller(unit->max_mw, board->size_mw);
            weight_mw += mw;
            sum += fabs(unit_hourly_cost(unit, mw));
        }
        for (const Offer *offer = area->sell; offer < area->sell + area->sell_count; offer++) {
            double mw = smaller(mean_of(board, offer->mw), board->size_mw);
            weight_mw += mw;
            sum += mw * fabs(mean_of(board, offer->price));
        }
    }
    /* Offers that are all free say nothing of the prices to come. */
    if (sum <= 0)
        return larger(1, 0.002 * board->market->rules.lost_load_price);
    return larger(sum / weight_mw, 0.05 * dearest_charge(board));
}

double area_size_mw(const Board *board, const AreaState *state)
{
    const Area *area = state->area;
    double own_mw = smaller(demand_mw(board, area), board->size_mw);
    double through_mw = 0;
    for (int i = 0; i < state->account->inbound_count; i++)
        through_mw += mean_of(board, board->lines[state->account->inbound[i]].high_mw);
    through_mw = smaller(through_mw, board->size_mw);
    double mw = larger(0.5 * (own_mw + smaller(supply_mw(board, area), own_mw + board->size_mw)),
                       0.25 * through_mw);
    return larger(mw, 1e-3 * board->size_mw);
}
