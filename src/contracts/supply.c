#include "supply.h"

#include <math.h>

#include "base/numbers.h"
#include "model/unit_room.h"

static const double SLACK_MW = 1e-9;

static void find_firm_supply(const Market *market, const Area *area, const AreaAccount *account,
                             double *supply_mw)
{
    for (int t = 0; t < market->period_count; t++) {
        supply_mw[t] = area->renewables_mw[t];
        for (int s = 0; s < area->sell_count; s++)
            supply_mw[t] += area->sell[s].has_max_mwh ? 0 : area->sell[s].mw[t];
        for (int i = 0; i < account->inbound_count; i++) {
            const Line *line = &market->lines[account->inbound[i]];
            supply_mw[t] += (1 - line->loss) * line->max_mw[t];
        }
    }
    for (int u = 0; u < area->unit_count; u++)
        unit_add_highest_output(market, &area->units[u], supply_mw);
}

static double part_of(double amount, double whole)
{
    return amount < whole ? amount / whole : 1;
}

/* Adds energy to the supply, or takes it if negative, at no more than `most_mw`. It closes the gap
 * to the promise first, and the rest is spread over the room that is left. */
static void spread_energy(const Market *market, double energy_mwh, const double *most_mw,
                          const double *promised_mw, double *supply_mw)
{
    int periods = market->period_count;
    double sign = energy_mwh < 0 ? -1 : 1;
    double gap_mw[PERIODS_MAX];
    double gaps_mw = 0, rests_mw = 0;
    for (int t = 0; t < periods; t++) {
        gap_mw[t] = clamp(sign * (promised_mw[t] - supply_mw[t]), 0, most_mw[t]);
        gaps_mw += gap_mw[t];
        rests_mw += most_mw[t] - gap_mw[t];
    }
    double total_mw = fabs(energy_mwh) / market->period_hours;
    double gap_part = part_of(total_mw, gaps_mw);
    double rest_part = part_of(larger(total_mw - gaps_mw, 0), rests_mw);
    for (int t = 0; t < periods; t++)
        supply_mw[t] += sign * (gap_part * gap_mw[t] + rest_part * (most_mw[t] - gap_mw[t]));
}

/* A store counts only for what it may give up or must gain over the day. No contract leans on its
 * cycling, which the spot market decides. */
static void add_stores(const Market *market, const Area *area, const double *promised_mw,
                       double *supply_mw)
{
    double most_mw[PERIODS_MAX];
    for (int s = 0; s < area->storage_count; s++) {
        const Storage *store = &area->storage[s];
        for (int t = 0; t < market->period_count; t++)
            most_mw[t] = store->discharge_mw;
        double spare_mwh = larger(store->initial_mwh - store->final_mwh, 0);
        spread_energy(market, spare_mwh, most_mw, promised_mw, supply_mw);
    }
    for (int s = 0; s < area->storage_count; s++) {
        const Storage *store = &area->storage[s];
        for (int t = 0; t < market->period_count; t++)
            most_mw[t] = clamp(supply_mw[t], 0, store->charge_mw);
        double lacking_mwh = larger(store->final_mwh - store->initial_mwh, 0);
        spread_energy(market, -lacking_mwh / store->efficiency, most_mw, promised_mw, supply_mw);
    }
}

bool supply_covers(const Market *market, const Area *area, const AreaAccount *account,
                   const double *promised_mw, double *supply_mw)
{
    find_firm_supply(market, area, account, supply_mw);
    for (int s = 0; s < area->sell_count; s++) {
        const Offer *step = &area->sell[s];
        if (step->has_max_mwh)
            spread_energy(market, step->max_mwh, step->mw, promised_mw, supply_mw);
    }
    add_stores(market, area, promised_mw, supply_mw);
    for (int t = 0; t < market->period_count; t++) {
        if (supply_mw[t] < promised_mw[t] - SLACK_MW)
            return false;
    }
    return true;
}
