#include "base/numbers.h"
#include "checks.h"

static const double SHADOW_PRICE_MAX = 1e15; /* Clp aborts on costs that are far larger */

static const Rule RENEWABLES = {"renewable_mw", "the renewable output", TOLERANCE_MW};
static const Rule LOST_LOAD = {"lost_load_mw", "the lost load", TOLERANCE_MW};
static const Rule SPILL = {"spill_mw", "the spill", TOLERANCE_MW};
static const Rule ACCEPTED = {NULL, "the accepted volume", TOLERANCE_MW};
static const Rule SOLD = {NULL, "the volume of certificates sold", TOLERANCE_MW};
static const Rule BOUGHT = {NULL, "the volume of certificates bought", TOLERANCE_MW};
static const Rule SHADOW_ENERGY = {"shadow_energy_price", "the shadow energy price", 0};
static const Rule SHADOW_CERTIFICATE = {"shadow_certificate_price", "the shadow certificate price",
                                        0};
static const Rule ENERGY_PRICE = {"energy_price", "the energy price", 0.0051};
static const Rule CERTIFICATE_PRICE = {"certificate_price", "the certificate price", 0.0051};

static Place inside(const Place *area, const char *list, const char *id)
{
    return (Place){.problems = area->problems,
                   .list = area->list,
                   .id = area->id,
                   .inner_list = list,
                   .inner_id = id};
}

static void check_offer(const Market *market, const Offer *offer, const double *mw, Place place)
{
    for (int t = 0; t < market->period_count; t++)
        expect_within(&place, ACCEPTED, t, mw[t], (Range){0, offer->mw[t]});
}

/* Only an area at the price of lost load may also book, as lost, what it is obliged to send. */
static double most_lost_mw(const Ledger *ledger, int t)
{
    bool short_of_power =
        ledger->plan->shadow_energy_price[t] >= ledger->market->rules.lost_load_price;
    return ledger->area->load_mw[t] + (short_of_power ? ledger->outflow_mw[t] : 0);
}

static void check_schedules(const Ledger *ledger, int t, Place *place)
{
    const Area *area = ledger->area;
    const AreaResult *plan = ledger->plan;
    Rule balance = {NULL, "supply less demand", TOLERANCE_MW + 0.0005 * area->unit_count};
    expect_within(place, RENEWABLES, t, plan->renewable_mw[t], (Range){0, area->renewables_mw[t]});
    expect_within(place, LOST_LOAD, t, plan->lost_load_mw[t], (Range){0, most_lost_mw(ledger, t)});
    expect_within(place, SPILL, t, plan->spill_mw[t], (Range){0, INFINITY});
    expect_within(place, balance, t, ledger_imbalance_mw(ledger, t), exactly(0));
    expect_within(place, SOLD, t, ledger->sold_mw[t],
                  (Range){-INFINITY, ledger->green_mw[t] - ledger->account->reserved_mw[t]});
    expect_within(place, BOUGHT, t, ledger->bought_mw[t],
                  (Range){-INFINITY, area->certificate_max_mw[t]});
}

static Range held_inside(double shadow_price, Range limits)
{
    return exactly(clamp(shadow_price, limits.low, limits.high));
}

static void check_prices(const Ledger *ledger, int t, Place *place)
{
    const Rules *rules = &ledger->market->rules;
    const AreaResult *plan = ledger->plan;
    Range any = {-SHADOW_PRICE_MAX, SHADOW_PRICE_MAX};
    expect_within(place, SHADOW_ENERGY, t, plan->shadow_energy_price[t], any);
    expect_within(place, SHADOW_CERTIFICATE, t, plan->shadow_certificate_price[t],
                  ledger->account->outbound_count > 0 ? any : exactly(0));
    expect_within(place, ENERGY_PRICE, t, plan->energy_price[t],
                  held_inside(plan->shadow_energy_price[t], rules->energy_price_limits));
    expect_within(place, CERTIFICATE_PRICE, t, plan->certificate_price[t],
                  held_inside(plan->shadow_certificate_price[t], rules->certificate_price_limits));
}

void check_area(const Ledger *ledger, Problems *problems)
{
    const Market *market = ledger->market;
    const Area *area = ledger->area;
    const AreaResult *plan = ledger->plan;
    Place place = {.problems = problems, .list = "areas", .id = area->id};
    for (int u = 0; u < area->unit_count; u++) {
        Place unit = inside(&place, "units", area->units[u].id);
        check_unit(market, &area->units[u], &plan->units[u], &unit);
    }
    for (int s = 0; s < area->sell_count; s++)
        check_offer(market, &area->sell[s], plan->sell_mw[s],
                    inside(&place, "sell_mw", area->sell[s].id));
    for (int b = 0; b < area->buy_count; b++)
        check_offer(market, &area->buy[b], plan->buy_mw[b],
                    inside(&place, "buy_mw", area->buy[b].id));
    for (int t = 0; t < market->period_count; t++) {
        check_schedules(ledger, t, &place);
        check_prices(ledger, t, &place);
    }
}
