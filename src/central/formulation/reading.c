/* From a solution's columns and rows back to the market's words. */
#include <string.h>

#include "base/numbers.h"
#include "formulation.h"

static void copy_run(const Market *market, const double *values, int first, double *series)
{
    for (int t = 0; t < market->period_count; t++)
        series[t] = first == ABSENT ? 0 : larger(values[first + t], 0);
}

static void read_unit(const Market *market, const Dispatch *dispatch, const double *values,
                      UnitResult *plan)
{
    for (int t = 0; t < market->period_count; t++) {
        int first = dispatch->first_piece[t];
        double pieces_mw = sum_of(values + first, dispatch->first_piece[t + 1] - first);
        plan->mw[t] = (dispatch->low_mw[t] + pieces_mw) / dispatch->count;
    }
}

static void read_area(const Formulation *formulation, const double *values, int a, AreaResult *plan)
{
    const Market *market = formulation->market;
    const Area *area = &market->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    for (int u = 0; u < area->unit_count; u++)
        read_unit(market, places->units[u].dispatch, values, &plan->units[u]);
    for (int s = 0; s < area->sell_count; s++)
        copy_run(market, values, places->sell[s], plan->sell_mw[s]);
    for (int b = 0; b < area->buy_count; b++)
        copy_run(market, values, places->buy[b], plan->buy_mw[b]);
    for (int s = 0; s < area->storage_count; s++) {
        copy_run(market, values, places->stores[s].charge, plan->storage[s].charge_mw);
        copy_run(market, values, places->stores[s].discharge, plan->storage[s].discharge_mw);
    }
    copy_run(market, values, places->renewable, plan->renewable_mw);
    copy_run(market, values, places->spill, plan->spill_mw);
    copy_run(market, values, places->reserve_short, plan->reserve_short_mw);
    copy_run(market, values, places->lost, plan->lost_load_mw);
    for (int t = 0; places->unbacked != ABSENT && t < market->period_count; t++)
        plan->lost_load_mw[t] += values[places->unbacked + t];
}

void read_schedules(const Formulation *formulation, const Plans *plans, const double *values,
                    Result *result)
{
    const Market *market = formulation->market;
    for (int a = 0; a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++)
            memcpy(result->areas[a].units[u].on, plans->on[a][u],
                   market->period_count * sizeof(bool));
        read_area(formulation, values, a, &result->areas[a]);
    }
    for (int l = 0; l < market->line_count; l++) {
        copy_run(market, values, formulation->lines[l].flow, result->lines[l].flow_mw);
        copy_run(market, values, formulation->lines[l].green, result->lines[l].green_mw);
        copy_run(market, values, formulation->lines[l].other, result->lines[l].other_mw);
    }
}

/* `sign` is -1 for rows that are upper limits. */
static void copy_prices(const Market *market, const double *duals, int rows, double sign,
                        double *prices)
{
    for (int t = 0; t < market->period_count; t++)
        prices[t] = rows == ABSENT ? 0 : sign * duals[rows + t] / market->period_hours;
}

static void read_multipliers(const Formulation *formulation, const double *duals, int a,
                             AreaMultipliers *multipliers)
{
    const Market *market = formulation->market;
    const Area *area = &market->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    multipliers->given = true;
    for (int t = 0; t < market->period_count; t++)
        multipliers->quota_price[t] =
            duals[places->quota_rows + (area->quota.by_period ? t : 0)] / market->period_hours;
    copy_prices(market, duals, places->delivery_rows, 1, multipliers->delivered_certificate_price);
    copy_prices(market, duals, places->reserve_rows, 1, multipliers->reserve_price);
    for (int s = 0; s < area->security_count; s++)
        copy_prices(market, duals, places->security_rows[s], -1, multipliers->security_price[s]);
}

void read_prices(const Formulation *formulation, const double *duals, Pricing pricing,
                 Result *result)
{
    const Market *market = formulation->market;
    bool hull = pricing == PRICING_CONVEX_HULL;
    for (int a = 0; a < market->area_count; a++) {
        AreaResult *plan = &result->areas[a];
        copy_prices(market, duals, formulation->areas[a].energy_rows, 1,
                    hull ? plan->hull_energy_price : plan->shadow_energy_price);
        copy_prices(market, duals, formulation->areas[a].certificate_rows, 1,
                    hull ? plan->hull_certificate_price : plan->shadow_certificate_price);
        read_multipliers(formulation, duals, a,
                         hull ? &plan->hull_multipliers : &plan->multipliers);
    }
    for (int c = 0; c < market->corridor_count; c++) {
        CorridorResult *corridor = &result->corridors[c];
        copy_prices(market, duals, formulation->corridor_rows[c], -1,
                    hull ? corridor->hull_price : corridor->shadow_price);
    }
    result->has_hull_prices = result->has_hull_prices || hull;
}
