#include "base/grid.h"
#include "base/numbers.h"
#include "finishing.h"
#include "model/pricing.h"

static const Range ANY_PRICE = {-INFINITY, INFINITY};

/* A price that is not a number stays so, for the verifier to find. */
static void round_into(const Market *market, const double *prices, Range limits, double steps,
                       double *rounded)
{
    for (int t = 0; t < market->period_count; t++)
        rounded[t] =
            isnan(prices[t]) ? NAN : on_grid(clamp(prices[t], limits.low, limits.high), steps);
}

static void round_set(const Market *market, const Area *area, bool can_sell, double steps,
                      AreaPrices prices)
{
    const AreaMultipliers *multipliers = prices.multipliers;
    double *series[] = {prices.energy, multipliers->quota_price,
                        multipliers->delivered_certificate_price, multipliers->reserve_price};
    for (int i = 0; i < COUNT_OF(series); i++)
        round_into(market, series[i], ANY_PRICE, steps, series[i]);
    round_into(market, prices.certificate, can_sell ? ANY_PRICE : (Range){0, 0}, steps,
               prices.certificate);
    for (int s = 0; s < area->security_count; s++)
        round_into(market, multipliers->security_price[s], ANY_PRICE, steps,
                   multipliers->security_price[s]);
}

static void publish_set(const Market *market, AreaPrices prices, AreaResult *plan)
{
    const Rules *rules = &market->rules;
    round_into(market, prices.energy, rules->energy_price_limits, STEPS_PER_PRICE,
               plan->energy_price);
    round_into(market, prices.certificate, rules->certificate_price_limits, STEPS_PER_PRICE,
               plan->certificate_price);
    round_into(market, prices.multipliers->reserve_price,
               (Range){0, rules->reserve_shortfall_price}, STEPS_PER_PRICE, plan->reserve_price);
}

void publish_prices(const Market *market, const AreaAccount *accounts, Result *result)
{
    double steps = ledger_price_steps(result);
    for (Pricing pricing = PRICING_MARGINAL; pricing <= PRICING_CONVEX_HULL; pricing++) {
        for (int a = 0; a < market->area_count; a++)
            round_set(market, &market->areas[a], accounts[a].outbound_count > 0, steps,
                      area_prices(&result->areas[a], pricing));
        for (int c = 0; c < market->corridor_count; c++) {
            double *price = corridor_price(&result->corridors[c], pricing);
            round_into(market, price, (Range){0, market->rules.violation_price}, steps, price);
        }
    }
    result->pricing = result->has_hull_prices ? market->rules.pricing : PRICING_MARGINAL;
    for (int a = 0; a < market->area_count; a++)
        publish_set(market, area_prices(&result->areas[a], result->pricing), &result->areas[a]);
}
