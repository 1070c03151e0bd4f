#include "base/numbers.h"
#include "checks.h"
#include "model/pricing.h"

static const Range ANY_PRICE = {-1e15, 1e15}; /* Clp aborts on costs that are far larger */

static const Rule ENERGY[] = {
    [PRICING_MARGINAL] = {"shadow_energy_price", "the shadow energy price", 0},
    [PRICING_CONVEX_HULL] = {"hull_energy_price", "the hull energy price", 0}};
static const Rule CERTIFICATE[] = {
    [PRICING_MARGINAL] = {"shadow_certificate_price", "the shadow certificate price", 0},
    [PRICING_CONVEX_HULL] = {"hull_certificate_price", "the hull certificate price", 0}};
static const Rule PUBLISHED_ENERGY = {"energy_price", "the energy price", 0.0051};
static const Rule PUBLISHED_CERTIFICATE = {"certificate_price", "the certificate price", 0.0051};
static const Rule PUBLISHED_RESERVE = {"reserve_price", "the reserve price", 0.0051};

static void check_set(const Ledger *ledger, Pricing pricing, Place *place)
{
    AreaPrices prices = area_prices(ledger->plan, pricing);
    for (int t = 0; t < ledger->market->period_count; t++) {
        expect_within(place, ENERGY[pricing], t, prices.energy[t], ANY_PRICE);
        expect_within(place, CERTIFICATE[pricing], t, prices.certificate[t],
                      ledger->account->outbound_count > 0 ? ANY_PRICE : exactly(0));
    }
}

static Range held_inside(double price, Range limits)
{
    return exactly(clamp(price, limits.low, limits.high));
}

void check_prices(const Ledger *ledger, Place *place)
{
    const Rules *rules = &ledger->market->rules;
    const AreaResult *plan = ledger->plan;
    AreaPrices prices = area_prices(plan, ledger->result->pricing);
    Range reserve = {0, rules->reserve_shortfall_price};
    check_set(ledger, PRICING_MARGINAL, place);
    check_set(ledger, PRICING_CONVEX_HULL, place);
    for (int t = 0; t < ledger->market->period_count; t++) {
        expect_within(place, PUBLISHED_ENERGY, t, plan->energy_price[t],
                      held_inside(prices.energy[t], rules->energy_price_limits));
        expect_within(place, PUBLISHED_CERTIFICATE, t, plan->certificate_price[t],
                      held_inside(prices.certificate[t], rules->certificate_price_limits));
        expect_within(place, PUBLISHED_RESERVE, t, plan->reserve_price[t],
                      prices.multipliers->given
                          ? held_inside(prices.multipliers->reserve_price[t], reserve)
                          : reserve);
    }
}

void check_pricing(const Market *market, const Result *result, Problems *problems)
{
    bool must_follow = result->has_hull_prices || result->method == METHOD_GAME;
    if (must_follow && result->pricing != market->rules.pricing)
        problems_add(problems, "/pricing", "must be the case's, %s",
                     pricing_name(market->rules.pricing));
}
