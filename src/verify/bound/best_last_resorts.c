#include "base/numbers.h"
#include "taker.h"

static double best_of_lost_load(const PriceTaker *taker, int t)
{
    const Ledger *ledger = taker->ledger;
    const Rules *rules = &ledger->market->rules;
    double lost_mw = ledger->plan->lost_load_mw[t];
    if (taker->keeps_last_resorts && lost_mw <= 0)
        return 0;
    double net_price = rules->lost_load_price - taker->worth[t].served;
    if (taker->levies != NULL)
        net_price += taker->levies->on_lost_load[ledger->area - ledger->market->areas][t];
    double unbacked_mw = larger(lost_mw - ledger->area->load_mw[t], 0);
    return best_of_step(net_price, ledger->area->load_mw[t]) +
           best_of_step(net_price + rules->violation_price, unbacked_mw);
}

/* An area cannot spill more than it can make, shed and import. */
static double best_of_spill(const PriceTaker *taker, int t)
{
    const Ledger *ledger = taker->ledger;
    const Area *area = ledger->area;
    double net_price = ledger->market->rules.spill_price + taker->worth[t].balance;
    if (net_price >= 0 || (taker->keeps_last_resorts && ledger->plan->spill_mw[t] <= 0))
        return 0;
    double most_mw =
        area->renewables_mw[t] + inbound_capacity_mw(ledger, t) + ledger->plan->lost_load_mw[t];
    for (int u = 0; u < area->unit_count; u++)
        most_mw += area->units[u].available_mw[t];
    for (int s = 0; s < area->sell_count; s++)
        most_mw += area->sell[s].mw[t];
    for (int s = 0; s < area->storage_count; s++)
        most_mw += area->storage[s].discharge_mw;
    return net_price * most_mw;
}

double best_of_last_resorts(PriceTaker *taker)
{
    double cost = 0;
    for (int t = 0; t < taker->ledger->market->period_count; t++)
        cost += best_of_lost_load(taker, t) + best_of_spill(taker, t);
    return cost;
}
