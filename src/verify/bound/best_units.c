#include <string.h>

#include "taker.h"

static void find_earnings(const PriceTaker *taker, int u, UnitEarnings *earnings)
{
    const Area *area = taker->ledger->area;
    for (int t = 0; t < taker->ledger->market->period_count; t++) {
        earnings->output[t] = taker->worth[t].balance;
        earnings->reserve[t] = taker->worth[t].reserve;
        for (int s = 0; s < area->security_count; s++)
            earnings->output[t] -= taker->security_price[s][t] * area->security[s].unit_factors[u];
    }
}

static bool earns_as_previous(const Area *area, int u)
{
    bool same = u > 0;
    for (int s = 0; same && s < area->security_count; s++)
        same = area->security[s].unit_factors[u] == area->security[s].unit_factors[u - 1];
    return same;
}

static bool chooses_as_previous(const PriceTaker *taker, int u)
{
    const Market *market = taker->ledger->market;
    const Unit *units = taker->ledger->area->units;
    const UnitResult *runs = taker->ledger->plan->units;
    return (!taker->keeps_plans ||
            memcmp(runs[u].on, runs[u - 1].on, market->period_count * sizeof(bool)) == 0) &&
           units_alike(market, &units[u], &units[u - 1]);
}

double best_of_units(PriceTaker *taker)
{
    const Ledger *ledger = taker->ledger;
    UnitEarnings earnings;
    double sum = 0;
    double cost = 0;
    for (int u = 0; u < ledger->area->unit_count; u++) {
        const Unit *unit = &ledger->area->units[u];
        bool earns_alike = earns_as_previous(ledger->area, u);
        if (!earns_alike)
            find_earnings(taker, u, &earnings);
        if (!earns_alike || !chooses_as_previous(taker, u))
            cost = taker->keeps_plans ? best_dispatch(ledger->market, unit, &earnings,
                                                      ledger->plan->units[u].on, &taker->chain)
                                      : best_plan(ledger->market, unit, &earnings, &taker->chain);
        sum += cost;
    }
    return sum;
}
