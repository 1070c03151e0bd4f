/* Two limits tie steps together, and a result carries no multiplier for either, so they are found
 * here: the worth of a certificate rises until the green output that contracts reserve is made, and
 * that of a limited step's energy until the step keeps to its day. */
#include <math.h>

#include "base/numbers.h"
#include "taker.h"

enum { NO_STEP = -1, BISECTIONS = 56, SWEEPS = 3 };
static const double NOISE_MW = 1e-9;

typedef struct {
    PriceTaker *taker;
    const Area *area;
    double *water_price; /* for each sell step, added to its offer; 0 without a limit */
} Steps;

/* Certificates that are worth having if each is worth at least `price`. */
typedef struct {
    double price, mw;
} Source;

/* An area that spills may not raise what it offers. */
static double offered_mw(const PriceTaker *taker, int t, const double *mw, const double *taken_mw)
{
    bool spills = taker->keeps_last_resorts && taker->ledger->plan->spill_mw[t] > 0;
    return spills ? smaller(mw[t], taken_mw[t]) : mw[t];
}

static Source renewables(const Steps *steps, int t)
{
    const PriceTaker *taker = steps->taker;
    return (Source){
        steps->area->renewable_price - taker->worth[t].green,
        offered_mw(taker, t, steps->area->renewables_mw, taker->ledger->plan->renewable_mw)};
}

/* The price is net of the energy's worth, whether the step is green or not. */
static Source sell_step(const Steps *steps, int s, int t)
{
    const PriceTaker *taker = steps->taker;
    const Offer *offer = &steps->area->sell[s];
    double worth = offer->green ? taker->worth[t].green : taker->worth[t].other;
    return (Source){offer->price[t] + steps->water_price[s] - worth,
                    offered_mw(taker, t, offer->mw, taker->ledger->plan->sell_mw[s])};
}

/* Spot certificates: those that are due, which save a fine, or the rest. */
static Source arrivals(const Steps *steps, int t, bool due)
{
    const Ledger *ledger = steps->taker->ledger;
    double most_mw = smaller(steps->area->certificate_max_mw[t], inbound_capacity_mw(ledger, t));
    double due_mw = smaller(steps->area->certificate_min_mw[t], most_mw);
    double price = steps->taker->worth[t].delivered;
    return due ? (Source){price - ledger->market->rules.violation_price, due_mw}
               : (Source){price, most_mw - due_mw};
}

typedef struct {
    double price;
    double mw, next_price; /* on offer at that price, and the least at which there is more */
} Supply;

static void add_source(Supply *supply, Source source)
{
    if (source.price <= supply->price)
        supply->mw += source.mw;
    else if (source.mw > 0)
        supply->next_price = smaller(supply->next_price, source.price);
}

/* What could back the contracts, one step aside. */
static Supply green_supply(const Steps *steps, int t, double price, int aside)
{
    Supply supply = {price, 0, INFINITY};
    add_source(&supply, renewables(steps, t));
    for (int s = 0; s < steps->area->sell_count; s++) {
        if (steps->area->sell[s].green && s != aside)
            add_source(&supply, sell_step(steps, s, t));
    }
    if (steps->taker->ledger->market->rules.certificate_transit) {
        add_source(&supply, arrivals(steps, t, true));
        add_source(&supply, arrivals(steps, t, false));
    }
    return supply;
}

static double certificate_worth(const Steps *steps, int t)
{
    double reserved_mw = steps->taker->ledger->account->reserved_mw[t];
    Supply supply = green_supply(steps, t, steps->taker->worth[t].made, NO_STEP);
    while (supply.mw < reserved_mw - NOISE_MW && isfinite(supply.next_price))
        supply = green_supply(steps, t, supply.next_price, NO_STEP);
    return supply.price;
}

/* The day's energy that a step would give: all where it pays, and elsewhere what contracts need. */
static double wanted_mwh(const Steps *steps, int s)
{
    const Ledger *ledger = steps->taker->ledger;
    bool green = steps->area->sell[s].green;
    double sum_mw = 0;
    for (int t = 0; t < ledger->market->period_count; t++) {
        Source step = sell_step(steps, s, t);
        double reserved_mw = green ? ledger->account->reserved_mw[t] : 0;
        if (step.price < (green ? steps->taker->worth[t].made : 0))
            sum_mw += step.mw;
        else if (reserved_mw > 0)
            sum_mw += clamp(reserved_mw - green_supply(steps, t, step.price, s).mw, 0, step.mw);
    }
    return sum_mw * ledger->market->period_hours;
}

static void find_water_price(Steps *steps, int s)
{
    const Market *market = steps->taker->ledger->market;
    double most_mwh = steps->area->sell[s].max_mwh + NOISE_MW;
    double *price = &steps->water_price[s];
    *price = 0;
    if (wanted_mwh(steps, s) <= most_mwh)
        return;
    double best_margin = 0;
    for (int t = 0; t < market->period_count; t++)
        best_margin =
            larger(best_margin, fabs(steps->taker->worth[t].made) - sell_step(steps, s, t).price);
    Range bracket = {0,
                     best_margin + market->rules.lost_load_price + market->rules.violation_price};
    for (int i = 0; i < BISECTIONS; i++) {
        *price = (bracket.low + bracket.high) / 2;
        *(wanted_mwh(steps, s) > most_mwh ? &bracket.low : &bracket.high) = *price;
    }
}

/* Only green steps bear on one another, through the contracts that they back. */
static void find_water_prices(Steps *steps)
{
    int green_count = 0;
    for (int sweep = 0; sweep < (green_count > 1 ? SWEEPS : 1); sweep++) {
        for (int s = 0; s < steps->area->sell_count; s++) {
            const Offer *offer = &steps->area->sell[s];
            if (offer->has_max_mwh && (sweep == 0 || offer->green))
                find_water_price(steps, s);
            green_count += offer->has_max_mwh && offer->green;
        }
    }
}

static double best_of_source(Source source, double worth)
{
    return best_of_step(source.price - worth, source.mw);
}

static double best_of_period(const Steps *steps, int t)
{
    const Ledger *ledger = steps->taker->ledger;
    const Area *area = steps->area;
    const Rules *rules = &ledger->market->rules;
    const Worth *worth = &steps->taker->worth[t];
    double made = certificate_worth(steps, t);
    double arrived = rules->certificate_transit ? made : worth->quota;
    double cost = (made - worth->quota) * ledger->account->reserved_mw[t] +
                  rules->violation_price * area->certificate_min_mw[t] +
                  best_of_source(arrivals(steps, t, true), arrived) +
                  best_of_source(arrivals(steps, t, false), arrived) +
                  best_of_source(renewables(steps, t), made);
    for (int s = 0; s < area->sell_count; s++)
        cost += best_of_source(sell_step(steps, s, t), area->sell[s].green ? made : 0);
    for (int b = 0; b < area->buy_count; b++)
        cost += best_of_step(worth->served - area->buy[b].price[t], area->buy[b].mw[t]);
    return cost;
}

double best_of_steps(PriceTaker *taker)
{
    const Market *market = taker->ledger->market;
    const Area *area = taker->ledger->area;
    Steps steps = {taker, area, ARENA_ARRAY(taker->scratch, double, area->sell_count)};
    find_water_prices(&steps);
    double cost = 0;
    for (int s = 0; s < area->sell_count; s++) {
        if (area->sell[s].has_max_mwh)
            cost -= steps.water_price[s] * area->sell[s].max_mwh / market->period_hours;
    }
    for (int t = 0; t < market->period_count; t++)
        cost += best_of_period(&steps, t);
    return cost;
}
