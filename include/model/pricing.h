/* A result's two sets of prices. */
#ifndef TGCD_MODEL_PRICING_H
#define TGCD_MODEL_PRICING_H

#include "model/result.h"

/* A pricing rule's name in cases and results. */
static inline const char *pricing_name(Pricing pricing)
{
    return pricing == PRICING_CONVEX_HULL ? "convex_hull" : "marginal";
}

/* One set of an area's prices, before the market's price limits. */
typedef struct {
    double *energy, *certificate;
    const AreaMultipliers *multipliers;
} AreaPrices;

/* The shadow prices for PRICING_MARGINAL, and the hull prices for PRICING_CONVEX_HULL. */
static inline AreaPrices area_prices(const AreaResult *area, Pricing pricing)
{
    if (pricing == PRICING_CONVEX_HULL)
        return (AreaPrices){area->hull_energy_price, area->hull_certificate_price,
                            &area->hull_multipliers};
    return (AreaPrices){area->shadow_energy_price, area->shadow_certificate_price,
                        &area->multipliers};
}

static inline double *corridor_price(const CorridorResult *corridor, Pricing pricing)
{
    return pricing == PRICING_CONVEX_HULL ? corridor->hull_price : corridor->shadow_price;
}

#endif
