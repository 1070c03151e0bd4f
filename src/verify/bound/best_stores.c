/* The least cost so far is a convex function of a store's level, counted in MW for one period. A
 * period discharges in full, and may then take any of that back, and charge. So the bound lets a
 * store do both at once, which can only lower it. */
#include "taker.h"

static double most_mw(const PriceTaker *taker, const StorageResult *run, int t, double limit_mw,
                      const double *mw)
{
    return taker->keeps_last_resorts && run->one_way[t] && mw[t] <= 0 ? 0 : limit_mw;
}

static double best_of_store(PriceTaker *taker, const Storage *store, const StorageResult *run)
{
    const Market *market = taker->ledger->market;
    Piece *spare = taker->chain.spare[1];
    Curve curve = {.start = store->initial_mwh / market->period_hours,
                   .pieces = taker->chain.spare[0]};
    for (int t = 0; t < market->period_count; t++) {
        double worth = taker->worth[t].other;
        double charge_mw = most_mw(taker, run, t, store->charge_mw, run->charge_mw);
        double discharge_mw = most_mw(taker, run, t, store->discharge_mw, run->discharge_mw);
        curve.start -= discharge_mw;
        curve.start_cost -= (worth - store->price) * discharge_mw;
        curve_allow_rise(&curve, (Piece){discharge_mw, worth - store->price});
        curve_allow_rise(&curve, (Piece){store->efficiency * charge_mw, worth / store->efficiency});
        double least_mwh = t + 1 == market->period_count ? store->final_mwh : 0;
        Range levels = {least_mwh / market->period_hours, store->energy_mwh / market->period_hours};
        Piece *freed = curve.pieces;
        curve = curve_plus(&curve, levels, &NO_COST, spare);
        spare = freed;
    }
    return curve_minimum(&curve);
}

double best_of_stores(PriceTaker *taker)
{
    const Ledger *ledger = taker->ledger;
    double cost = 0;
    for (int s = 0; s < ledger->area->storage_count; s++)
        cost += best_of_store(taker, &ledger->area->storage[s], &ledger->plan->storage[s]);
    return cost;
}
