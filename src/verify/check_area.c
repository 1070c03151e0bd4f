#include "base/numbers.h"
#include "checks.h"

static const Rule RENEWABLES = {"renewable_mw", "the renewable output", TOLERANCE_MW};
static const Rule LOST_LOAD = {"lost_load_mw", "the lost load", TOLERANCE_MW};
static const Rule SPILL = {"spill_mw", "the spill", TOLERANCE_MW};
static const Rule ACCEPTED = {NULL, "the accepted volume", TOLERANCE_MW};
static const Rule SOLD = {NULL, "the volume of certificates sold", TOLERANCE_MW};
static const Rule BOUGHT = {NULL, "the volume of certificates bought", TOLERANCE_MW};
static const Rule DAY_LIMIT = {NULL, "the energy accepted in the day", TOLERANCE_MWH};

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
    if (offer->has_max_mwh)
        expect_within(&place, DAY_LIMIT, WHOLE_DAY,
                      sum_of(mw, market->period_count) * market->period_hours,
                      at_most(offer->max_mwh));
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
    Rule reserve = {"reserve_short_mw", "the reserve lacking", ledger_reserve_tolerance_mw(ledger)};
    double passed_on_mw = ledger->market->rules.certificate_transit ? ledger->bought_mw[t] : 0;
    expect_within(place, RENEWABLES, t, plan->renewable_mw[t], (Range){0, area->renewables_mw[t]});
    expect_within(place, LOST_LOAD, t, plan->lost_load_mw[t], (Range){0, most_lost_mw(ledger, t)});
    expect_within(place, SPILL, t, plan->spill_mw[t], (Range){0, INFINITY});
    expect_within(place, balance, t, ledger_imbalance_mw(ledger, t), exactly(0));
    expect_within(place, SOLD, t, ledger->sold_mw[t],
                  at_most(ledger->green_mw[t] - ledger->account->reserved_mw[t] + passed_on_mw));
    expect_within(place, BOUGHT, t, ledger->bought_mw[t], at_most(area->certificate_max_mw[t]));
    expect_within(place, reserve, t, plan->reserve_short_mw[t],
                  exactly(ledger->reserve_short_mw[t]));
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
    for (int s = 0; s < area->storage_count; s++) {
        Place store = inside(&place, "storage", area->storage[s].id);
        check_store(market, &area->storage[s], &plan->storage[s], &store);
    }
    for (int t = 0; t < market->period_count; t++)
        check_schedules(ledger, t, &place);
    check_prices(ledger, &place);
    if (ledger->result->has_hull_prices)
        check_own_last_resorts(ledger, &place);
}
