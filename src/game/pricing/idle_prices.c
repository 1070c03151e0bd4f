#include "game/pricing.h"

#include <math.h>

#include "base/numbers.h"
#include "game/moves.h"

static const double IDLE_MW = 1e-4;

/* A buyer that takes none would take the first at what it is worth to its quota and its minimum. */
static void lower_delivered_price(const Board *board, AreaState *state, int t)
{
    double fine = state->area->certificate_min_mw[t] > 0 ? board->market->rules.violation_price : 0;
    double *price = &state->goods[GOOD_CERTIFICATES_IN].own_price[t];
    if (state->bought_mw[t] < IDLE_MW)
        *price = smaller(*price, area_quota_price(state, t) + fine);
}

/* The most that a line's spot trade may gain in the period without its buyer wanting more. */
static double tolerable_gain(const Board *board, const LineState *tie, int t)
{
    bool stands_alone = tie->limits.hold_periods == 1;
    for (const Link *link = tie->links; link < tie->links + tie->link_count; link++)
        stands_alone &= link->closing_price == 0 || (link->before != t && link->after != t);
    if (!stands_alone || tie->other_mw[t] > IDLE_MW)
        return tie->split_price[t];
    return larger(tie->split_price[t], -line_state_energy_gain(board, tie, t));
}

/* The least certificate price at which no buyer on the area's lines asks for one. */
static double highest_bid(const Board *board, const AreaState *state, int t)
{
    double bid = -INFINITY;
    for (int i = 0; i < state->account->outbound_count; i++) {
        const LineState *tie = &board->lines[state->account->outbound[i]];
        const Good *delivered = &board->areas[tie->line->to].goods[GOOD_CERTIFICATES_IN];
        if (tie->high_mw[t] > tie->contract_mw[t])
            bid = larger(bid, (1 - tie->line->loss) * delivered->own_price[t] -
                                  line_state_tariff(tie) - tolerable_gain(board, tie, t));
    }
    return bid;
}

/* The least certificate price at which the green output that runs still pays. */
static double dearest_running(const AreaState *state, int t)
{
    const Area *area = state->area;
    double cost = state->renewable_mw[t] > IDLE_MW ? area->renewable_price : -INFINITY;
    for (int s = 0; s < area->sell_count; s++)
        if (area->sell[s].green && state->sell_mw[s][t] > IDLE_MW)
            cost = larger(cost, area->sell[s].price[t]);
    for (int g = 0; g < state->good_count; g++)
        if (g != GOOD_CERTIFICATES_OUT)
            cost -= role_factor(area, ROLE_GREEN, g) * state->goods[g].own_price[t];
    return cost;
}

static void lower_selling_price(const Board *board, AreaState *state, int t)
{
    for (int i = 0; i < state->account->outbound_count; i++)
        if (board->lines[state->account->outbound[i]].green_mw[t] > IDLE_MW)
            return;
    double least = larger(larger(area_quota_price(state, t), dearest_running(state, t)),
                          highest_bid(board, state, t));
    double *price = &state->goods[GOOD_CERTIFICATES_OUT].own_price[t];
    *price = smaller(*price, least);
}

void lower_idle_prices(Board *board)
{
    for (int t = 0; t < board->period_count; t++) {
        for (int a = 0; a < board->market->area_count; a++)
            lower_delivered_price(board, &board->areas[a], t);
        for (int a = 0; a < board->market->area_count; a++)
            lower_selling_price(board, &board->areas[a], t);
    }
}
