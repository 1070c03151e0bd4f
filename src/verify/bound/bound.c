/* Weak duality: at any multipliers, the sum of the parts' own optima is a floor under the area's.
 */
#include "verify/bound.h"

#include "base/numbers.h"
#include "model/limits.h"
#include "model/series.h"
#include "taker.h"

static double (*const PARTS[])(PriceTaker *) = {best_of_steps, best_of_last_resorts, best_of_units,
                                                best_of_stores, best_of_lines};

/* Any multipliers give a valid bound once they are in range; clamp() also turns NaN into `low`. */
static Worth worth_in(const PriceTaker *taker, int t)
{
    const Ledger *ledger = taker->ledger;
    const Area *area = ledger->area;
    const Rules *rules = &ledger->market->rules;
    AreaPrices prices = area_prices(ledger->plan, taker->pricing);
    const AreaMultipliers *given = prices.multipliers;
    Worth worth = {.balance = prices.energy[t]};
    worth.quota = clamp(given->quota_price[area->quota.by_period ? t : 0], area->certificate_floor,
                        area->quota.penalty);
    worth.delivered = clamp(given->delivered_certificate_price[t], -1e9, 1e9);
    worth.reserve = clamp(given->reserve_price[t], 0, rules->reserve_shortfall_price);
    worth.made = ledger->account->outbound_count > 0 ? larger(worth.quota, prices.certificate[t])
                                                     : worth.quota;
    for (int s = 0; s < area->security_count; s++) {
        double price = clamp(given->security_price[s][t], 0, rules->violation_price);
        taker->security_price[s][t] = price;
        worth.balance += price * area->security[s].import;
        worth.other -= price * area->security[s].thermal;
        worth.green -= price * area->security[s].renewable;
        worth.served -= price * area->security[s].load;
    }
    worth.other += worth.balance;
    worth.green += worth.balance;
    worth.served += worth.balance;
    return worth;
}

/* What is settled before the area chooses: load, contracts, quota, reserve and security limits. */
static double value_of_givens(const PriceTaker *taker, int t)
{
    const Ledger *ledger = taker->ledger;
    const Worth *worth = &taker->worth[t];
    double cost = worth->served * ledger->area->load_mw[t] +
                  worth->reserve * area_reserve_mw(ledger->area, t) -
                  worth->quota * ledger->account->certificates_mw[t];
    for (int i = 0; i < ledger->account->outbound_count; i++)
        cost += area_prices(ledger->plan, taker->pricing).energy[t] *
                ledger->result->lines[ledger->account->outbound[i]].contract_mw[t];
    for (int s = 0; s < ledger->area->security_count; s++)
        cost -= taker->security_price[s][t] * ledger->area->security[s].limit_mw[t];
    return cost;
}

static int most_steps(const Area *area)
{
    int count = 1;
    for (int u = 0; u < area->unit_count; u++)
        count = area->units[u].step_count > count ? area->units[u].step_count : count;
    return count;
}

static double least_net_cost(const Ledger *ledger, Pricing pricing, const Levies *levies)
{
    const Market *market = ledger->market;
    Arena *scratch = arena_new();
    PriceTaker taker = {
        .ledger = ledger,
        .pricing = pricing,
        .levies = levies,
        .keeps_plans = pricing == PRICING_MARGINAL,
        .keeps_last_resorts = pricing == PRICING_MARGINAL && ledger->result->has_hull_prices,
        .security_price = new_series_list(scratch, market, ledger->area->security_count),
        .scratch = scratch,
        .chain = chain_new(scratch, market->period_count, most_steps(ledger->area)),
    };
    double cost = 0;
    for (int t = 0; t < market->period_count; t++) {
        taker.worth[t] = worth_in(&taker, t);
        cost += value_of_givens(&taker, t);
    }
    for (int i = 0; i < COUNT_OF(PARTS); i++)
        cost += PARTS[i](&taker);
    arena_free(scratch);
    return cost * market->period_hours;
}

double bound_net_cost(const Ledger *ledger, Pricing pricing)
{
    return least_net_cost(ledger, pricing, NULL);
}

double bound_market_cost(const Market *market, const Result *result, double least_net_costs)
{
    double room_worth = 0;
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        for (int t = 0; t < market->period_count; t++) {
            double room_mw = corridor->max_mw[t];
            for (int k = 0; k < corridor->term_count; k++)
                room_mw -= corridor->terms[k].factor *
                           result->lines[corridor->terms[k].line].contract_mw[t];
            room_worth += result->corridors[c].hull_price[t] * room_mw;
        }
    }
    return least_net_costs - room_worth * market->period_hours;
}

double bound_at_hull_prices(const Market *market, const Result *result, const Levies *levies)
{
    Arena *scratch = arena_new();
    const AreaAccount *accounts = area_accounts(scratch, market, result);
    double floors = levies != NULL ? levies->constant * market->period_hours : 0;
    for (int a = 0; a < market->area_count; a++) {
        Ledger ledger;
        ledger_open(&ledger, market, result, accounts, a);
        floors += least_net_cost(&ledger, PRICING_CONVEX_HULL, levies);
    }
    arena_free(scratch);
    return bound_market_cost(market, result, floors);
}
