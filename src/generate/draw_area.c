#include "base/numbers.h"
#include "draft.h"

static const double LOAD_SHAPE[HOURS] = {0.74, 0.71, 0.69, 0.68, 0.69, 0.72, 0.78, 0.85,
                                         0.92, 0.96, 0.98, 0.96, 0.93, 0.94, 0.95, 0.95,
                                         0.96, 0.98, 1.00, 1.00, 0.97, 0.92, 0.85, 0.79};
static const double SUN_SHAPE[HOURS] = {0,    0,    0,    0,    0,    0.02, 0.12, 0.30, 0.50, 0.67,
                                        0.78, 0.84, 0.84, 0.78, 0.67, 0.50, 0.30, 0.12, 0.02};
static const double EMERGENCY_PRICE = 2500;

static json_t *draw_shaped(Draft *draft, const double *shape, double peak_mw, double noise)
{
    double hourly[HOURS];
    for (int hour = 0; hour < HOURS; hour++)
        hourly[hour] = peak_mw * shape[hour] * draw(draft, 1 - noise, 1 + noise);
    return smooth_series(draft, hourly);
}

static json_t *draw_wind(Draft *draft, double capacity_mw)
{
    double hourly[HOURS];
    double strength = draw(draft, 0.15, 0.6);
    for (int hour = 0; hour < HOURS; hour++) {
        strength = clamp(strength + draw(draft, -0.06, 0.06), 0.02, 0.95);
        hourly[hour] = strength * capacity_mw;
    }
    return smooth_series(draft, hourly);
}

/* Provinces with cheap fuel also have most of the wind and sun. */
static json_t *draw_forecast(Draft *draft, const Province *province, double peak_mw)
{
    double richness = clamp((500 - province->fuel_price) / 250, 0.1, 1) * draw(draft, 0.6, 1.2);
    if (draft->has[SHAPE_SURPLUS] || draft->has[SHAPE_NEGATIVE_PRICES])
        richness = 3 * richness + 0.5;
    json_t *load = draw_shaped(draft, LOAD_SHAPE, peak_mw, draft->varied ? 0.1 : 0.015);
    json_t *wind = draw_wind(draft, richness * peak_mw);
    json_t *sun = draw_shaped(draft, SUN_SHAPE, 0.7 * richness * peak_mw, 0.05);
    if (rarely(draft, 0.15)) {
        json_decref(wind);
        wind = json_real(0);
    }
    return json_pack("{so s{so so}}", "load_mw", load, "renewables_mw", "wind", wind, "pv", sun);
}

static json_t *add_offer(json_t *offers, const char *id, double mw, double price)
{
    json_t *offer = json_pack("{ss}", "id", id);
    set_number(offer, "mw", mw);
    set_number(offer, "price", price);
    json_array_append_new(offers, offer);
    return offer;
}

static json_t *draw_sell_steps(Draft *draft, const Province *province, double peak_mw)
{
    json_t *offers = json_array();
    if (chance(draft, 0.6)) {
        add_offer(offers, "river", peak_mw * draw(draft, 0.02, 0.15), 30);
        add_offer(offers, "reservoir", peak_mw * draw(draft, 0.02, 0.12), province->fuel_price);
    }
    if (rarely(draft, 0.4)) {
        json_t *offer = add_offer(offers, "biomass", peak_mw * draw(draft, 0.02, 0.2), 0);
        json_object_set_new(offer, "price",
                            series_with_spell(draft, 1.3 * province->fuel_price, 150));
        json_object_set_new(offer, "green", json_true());
    }
    if (province->obliged_mw > 0)
        add_offer(offers, "emergency", province->obliged_mw, EMERGENCY_PRICE);
    return offers;
}

static json_t *draw_buy_steps(Draft *draft, const Province *province, double peak_mw)
{
    json_t *bids = json_array();
    if (chance(draft, 0.6)) {
        double price =
            province->fuel_price * (draft->has[SHAPE_NEAR_TIES] ? 1 : draw(draft, 0.8, 1.3));
        add_offer(bids, "flexible", peak_mw * draw(draft, 0.01, draft->varied ? 0.2 : 0.03), price);
    }
    return bids;
}

static json_t *draw_bid(Draft *draft, const Province *province, json_t *units, double peak_mw)
{
    json_t *bid = json_pack("{so}", "units", units);
    set_number(bid, "renewable_price",
               draft->has[SHAPE_NEGATIVE_PRICES] ? draw(draft, -200, 10) : 20);
    set_number(bid, "certificate_floor", rarely(draft, 0.3) ? 0 : draw(draft, 10, 40));
    json_object_set_new(bid, "sell", draw_sell_steps(draft, province, peak_mw));
    json_object_set_new(bid, "buy", draw_buy_steps(draft, province, peak_mw));
    if (rarely(draft, 0.12))
        json_object_set_new(bid, "certificate_min_mw", series_with_spell(draft, 0, 0.04 * peak_mw));
    if (rarely(draft, 0.15))
        set_number(bid, "certificate_max_mw", peak_mw * draw(draft, 0.05, 0.2));
    return bid;
}

static json_t *draw_quota(Draft *draft)
{
    json_t *quota = json_pack("{ss}", "matching", rarely(draft, 0.5) ? "period" : "day");
    set_number(quota, "share", draw(draft, 0.08, 0.35));
    set_number(quota, "penalty", rarely(draft, 0.5) ? 900 : 150);
    return quota;
}

static json_t *draw_security_limit(Draft *draft, const Province *province, double peak_mw,
                                   int index)
{
    json_t *limit = new_item("corridor", index);
    set_number(limit, "thermal", draw(draft, -0.1, 0.3));
    set_number(limit, "renewable", draw(draft, 0, 0.6));
    set_number(limit, "import", draw(draft, -0.2, 0.6));
    set_number(limit, "load", draw(draft, 0, 0.2));
    set_number(limit, "limit_mw", peak_mw * draw(draft, 0.08, 0.35));
    if (province->unit_count > 0 && chance(draft, 0.5))
        json_object_set_new(limit, "units", json_pack("{sf}", "g1", 0.5));
    return limit;
}

static double draw_load_factor(Draft *draft)
{
    if (draft->has[SHAPE_SCARCITY] && chance(draft, 0.7))
        return draw(draft, 1.1, 1.7);
    return draft->has[SHAPE_SURPLUS] ? draw(draft, 0.2, 0.6) : draw(draft, 0.65, 0.92);
}

json_t *draw_area(Draft *draft, int index)
{
    const Province *province = &draft->provinces[index];
    json_t *area = new_item("P", index);
    if (province->empty) {
        json_object_set_new(area, "forecast", json_pack("{si}", "load_mw", 0));
        json_object_set_new(area, "bid", json_object());
        return area;
    }
    double capacity_mw = 0;
    json_t *units = draw_units(draft, province, &capacity_mw);
    double peak_mw = draw_load_factor(draft) * larger(capacity_mw, 100);
    set_number(area, "retail_price", province->fuel_price + 200);
    json_object_set_new(area, "forecast", draw_forecast(draft, province, peak_mw));
    json_object_set_new(area, "bid", draw_bid(draft, province, units, peak_mw));
    if (!rarely(draft, 0.25))
        json_object_set_new(area, "quota", draw_quota(draft));
    json_t *security = json_array();
    for (int s = 0; s < 2 && rarely(draft, 0.25); s++)
        json_array_append_new(security, draw_security_limit(draft, province, peak_mw, s));
    json_object_set_new(area, "security", security);
    return area;
}
