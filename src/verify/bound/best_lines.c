#include "base/grid.h"
#include "base/numbers.h"
#include "model/corridors.h"
#include "model/limits.h"
#include "taker.h"

double inbound_capacity_mw(const Ledger *ledger, int period)
{
    double capacity_mw = 0;
    for (int i = 0; i < ledger->account->inbound_count; i++) {
        const Line *line = &ledger->market->lines[ledger->account->inbound[i]];
        capacity_mw += (1 - line->loss) * line->max_mw[period];
    }
    return capacity_mw;
}

/* What a spot MW sent costs the buyer, as green or as other energy, whichever is better. */
static void find_spot_prices(const PriceTaker *taker, int l, double *price)
{
    const Market *market = taker->ledger->market;
    const Line *line = &market->lines[l];
    AreaPrices seller = area_prices(&taker->ledger->result->areas[line->from], taker->pricing);
    double kept = 1 - line->loss;
    double as_other = line->green_only ? market->rules.violation_price : 0;
    corridor_charge(market, taker->ledger->result, taker->pricing, l, price);
    for (int t = 0; t < market->period_count; t++) {
        double as_green = seller.certificate[t] - kept * taker->worth[t].delivered;
        price[t] += seller.energy[t] + kept * line->tariff + smaller(as_green, as_other);
    }
}

/* A held flow changes only where the scheduled one does. */
static double best_ramped_flow(PriceTaker *taker, int l, const Range *mw, const double *price)
{
    const Market *market = taker->ledger->market;
    const Line *line = &market->lines[l];
    const double *flow_mw = taker->ledger->result->lines[l].flow_mw;
    LineLimits limits = line_limits(market, line);
    chain_start(&taker->chain, line->has_initial ? line->initial_mw : 0);
    for (int t = 0; t < market->period_count; t++) {
        bool may_change = t == 0 || limits.hold_periods == 1 || flow_changes(flow_mw, t);
        double ramp_mw = t == 0 && !line->has_initial ? mw[0].high : may_change * limits.ramp_mw;
        Link link = {.mw = mw[t], .up_mw = ramp_mw, .down_mw = ramp_mw, .cost = NO_COST};
        link.cost.earning = -price[t];
        chain_extend(&taker->chain, &link);
    }
    return curve_minimum(&taker->chain.curve);
}

static double best_of_line(PriceTaker *taker, int l)
{
    const Ledger *ledger = taker->ledger;
    const Market *market = ledger->market;
    const Line *line = &market->lines[l];
    const LineResult *flows = &ledger->result->lines[l];
    const double *own_price = area_prices(ledger->plan, taker->pricing).energy;
    const Levies *levies = taker->levies;
    double price[PERIODS_MAX];
    Range mw[PERIODS_MAX];
    double contracts_refund = 0;
    find_spot_prices(taker, l, price);
    for (int t = 0; t < market->period_count; t++) {
        mw[t] = (Range){clamp(flows->contract_mw[t], line->min_mw[t], line->max_mw[t]),
                        line->max_mw[t]};
        if (taker->keeps_last_resorts && flows->closed[t])
            mw[t].high = clamp(flows->flow_mw[t], mw[t].low, mw[t].high);
        contracts_refund += price[t] * flows->contract_mw[t];
        price[t] -= (1 - line->loss) * own_price[t];
        price[t] += levies != NULL ? levies->on_flow[l][t] : 0;
    }
    /* The scheduled changes stay on offer even where rounded contracts just bar them. */
    double cost = best_ramped_flow(taker, l, mw, price);
    if (!taker->keeps_plans && line_limits(market, line).hold_periods > 1)
        cost = smaller(cost, best_held_flow(market, line, mw, price,
                                            levies != NULL ? levies->on_change[l] : NULL));
    return cost - contracts_refund;
}

double best_of_lines(PriceTaker *taker)
{
    const AreaAccount *account = taker->ledger->account;
    double cost = 0;
    for (int i = 0; i < account->inbound_count; i++)
        cost += best_of_line(taker, account->inbound[i]);
    return cost;
}
