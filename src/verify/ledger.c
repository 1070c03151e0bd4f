#include "verify/ledger.h"

#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "model/corridors.h"
#include "model/limits.h"
#include "model/pricing.h"
#include "model/unit_run.h"

static void add_scaled(const Ledger *ledger, double *sum, double factor, const double *series)
{
    for (int t = 0; t < ledger->market->period_count; t++)
        sum[t] += factor * series[t];
}

static double day_value(const Ledger *ledger, const double *price, const double *mw)
{
    double value = 0;
    for (int t = 0; t < ledger->market->period_count; t++)
        value += price[t] * mw[t];
    return value * ledger->market->period_hours;
}

static double energy_mwh(const Ledger *ledger, const double *mw)
{
    return sum_of(mw, ledger->market->period_count) * ledger->market->period_hours;
}

static void sum_lines(Ledger *ledger)
{
    for (int i = 0; i < ledger->account->inbound_count; i++) {
        int l = ledger->account->inbound[i];
        double kept = 1 - ledger->market->lines[l].loss;
        add_scaled(ledger, ledger->inflow_mw, kept, ledger->result->lines[l].flow_mw);
        add_scaled(ledger, ledger->bought_mw, kept, ledger->result->lines[l].green_mw);
    }
    for (int i = 0; i < ledger->account->outbound_count; i++) {
        const LineResult *flows = &ledger->result->lines[ledger->account->outbound[i]];
        add_scaled(ledger, ledger->outflow_mw, 1, flows->flow_mw);
        add_scaled(ledger, ledger->sold_mw, 1, flows->green_mw);
    }
}

double ledger_reserve_tolerance_mw(const Ledger *ledger)
{
    return TOLERANCE_MW + (double)ledger->area->unit_count / STEPS_PER_MW;
}

static void sum_reserve(Ledger *ledger)
{
    const Market *market = ledger->market;
    const Area *area = ledger->area;
    if (area->reserve_share == 0 && sum_of(area->reserve_mw, market->period_count) == 0)
        return;
    double held_mw[PERIODS_MAX] = {0};
    for (int u = 0; u < area->unit_count; u++)
        unit_run_add_reserve(market, &area->units[u], &ledger->plan->units[u], held_mw);
    for (int t = 0; t < market->period_count; t++) {
        double lack_mw = ledger->reserve_lack_mw[t] = area_reserve_mw(area, t) - held_mw[t];
        ledger->reserve_short_mw[t] = lack_mw > ledger_reserve_tolerance_mw(ledger) ? lack_mw : 0;
    }
}

void ledger_open(Ledger *ledger, const Market *market, const Result *result,
                 const AreaAccount *accounts, int area)
{
    *ledger = (Ledger){.market = market,
                       .result = result,
                       .area = &market->areas[area],
                       .plan = &result->areas[area],
                       .account = &accounts[area]};
    const AreaResult *plan = ledger->plan;
    for (int u = 0; u < ledger->area->unit_count; u++)
        add_scaled(ledger, ledger->units_mw, 1, plan->units[u].mw);
    add_scaled(ledger, ledger->green_mw, 1, plan->renewable_mw);
    for (int s = 0; s < ledger->area->sell_count; s++)
        add_scaled(ledger, ledger->area->sell[s].green ? ledger->green_mw : ledger->other_mw, 1,
                   plan->sell_mw[s]);
    add_scaled(ledger, ledger->served_mw, 1, ledger->area->load_mw);
    add_scaled(ledger, ledger->served_mw, -1, plan->lost_load_mw);
    for (int b = 0; b < ledger->area->buy_count; b++)
        add_scaled(ledger, ledger->served_mw, 1, plan->buy_mw[b]);
    for (int s = 0; s < ledger->area->storage_count; s++) {
        add_scaled(ledger, ledger->other_mw, 1, plan->storage[s].discharge_mw);
        add_scaled(ledger, ledger->other_mw, -1, plan->storage[s].charge_mw);
    }
    sum_lines(ledger);
    sum_reserve(ledger);
}

double ledger_imbalance_mw(const Ledger *ledger, int period)
{
    return ledger->units_mw[period] + ledger->green_mw[period] + ledger->other_mw[period] +
           ledger->inflow_mw[period] - ledger->outflow_mw[period] - ledger->served_mw[period] -
           ledger->plan->spill_mw[period];
}

void ledger_security_excess(const Ledger *ledger, const SecurityLimit *limit, double *excess_mw)
{
    for (int t = 0; t < ledger->market->period_count; t++)
        excess_mw[t] = limit->thermal * ledger->other_mw[t] +
                       limit->renewable * ledger->green_mw[t] +
                       limit->import * (ledger->inflow_mw[t] - ledger->outflow_mw[t]) -
                       limit->load * ledger->served_mw[t] - limit->limit_mw[t];
    for (int u = 0; u < ledger->area->unit_count; u++)
        add_scaled(ledger, excess_mw, limit->unit_factors[u], ledger->plan->units[u].mw);
}

/* Certificates missing as `low` and spare as `high`, both at least zero. */
static Range quota_position_mwh(const Ledger *ledger)
{
    Range position = {0, 0};
    double surplus_mw = 0;
    for (int t = 0; t < ledger->market->period_count; t++) {
        surplus_mw += ledger->green_mw[t] + ledger->bought_mw[t] - ledger->sold_mw[t] +
                      ledger->account->certificates_mw[t];
        if (ledger->area->quota.by_period || t == ledger->market->period_count - 1) {
            position.low += larger(-surplus_mw, 0) * ledger->market->period_hours;
            position.high += larger(surplus_mw, 0) * ledger->market->period_hours;
            surplus_mw = 0;
        }
    }
    return position;
}

double ledger_quota_shortfall_mwh(const Ledger *ledger)
{
    return quota_position_mwh(ledger).low;
}

static double supply_cost(const Ledger *ledger)
{
    const Area *area = ledger->area;
    const AreaResult *plan = ledger->plan;
    const Rules *rules = &ledger->market->rules;
    double cost = area->renewable_price * energy_mwh(ledger, plan->renewable_mw) +
                  rules->lost_load_price * energy_mwh(ledger, plan->lost_load_mw) +
                  rules->spill_price * energy_mwh(ledger, plan->spill_mw);
    for (int u = 0; u < area->unit_count; u++)
        cost += unit_run_cost(ledger->market, &area->units[u], &plan->units[u]);
    for (int s = 0; s < area->sell_count; s++)
        cost += day_value(ledger, area->sell[s].price, plan->sell_mw[s]);
    for (int b = 0; b < area->buy_count; b++)
        cost -= day_value(ledger, area->buy[b].price, plan->buy_mw[b]);
    for (int s = 0; s < area->storage_count; s++)
        cost += area->storage[s].price * energy_mwh(ledger, plan->storage[s].discharge_mw);
    return cost;
}

static double inbound_cost(const Ledger *ledger)
{
    double cost = 0;
    for (int i = 0; i < ledger->account->inbound_count; i++) {
        const Line *line = &ledger->market->lines[ledger->account->inbound[i]];
        const LineResult *flows = &ledger->result->lines[ledger->account->inbound[i]];
        double other_mwh = energy_mwh(ledger, flows->other_mw);
        cost += line->tariff * (1 - line->loss) * (energy_mwh(ledger, flows->green_mw) + other_mwh);
        cost += line->green_only ? ledger->market->rules.violation_price * other_mwh : 0;
    }
    return cost;
}

static void fine(const Ledger *ledger, double excess_mw, AreaCost *cost)
{
    double rate = ledger->market->rules.violation_price * ledger->market->period_hours;
    cost->total += rate * larger(excess_mw - TOLERANCE_MW, 0);
    cost->forgiven += rate * clamp(excess_mw, 0, TOLERANCE_MW);
}

AreaCost ledger_cost(const Ledger *ledger)
{
    const Area *area = ledger->area;
    Range position = quota_position_mwh(ledger);
    AreaCost cost = {.total = supply_cost(ledger) + inbound_cost(ledger) +
                              area->quota.penalty * position.low -
                              area->certificate_floor * position.high};
    double reserve_rate =
        ledger->market->rules.reserve_shortfall_price * ledger->market->period_hours;
    for (int t = 0; t < ledger->market->period_count; t++) {
        cost.total += reserve_rate * ledger->reserve_short_mw[t];
        cost.forgiven +=
            reserve_rate * larger(ledger->reserve_lack_mw[t] - ledger->reserve_short_mw[t], 0);
        fine(ledger, area->certificate_min_mw[t] - ledger->bought_mw[t], &cost);
        fine(ledger, ledger->plan->lost_load_mw[t] - area->load_mw[t], &cost);
    }
    for (int s = 0; s < area->security_count; s++) {
        double excess_mw[PERIODS_MAX];
        ledger_security_excess(ledger, &area->security[s], excess_mw);
        for (int t = 0; t < ledger->market->period_count; t++)
            fine(ledger, excess_mw[t], &cost);
    }
    return cost;
}

static double spot_value(const Ledger *ledger, const double *price, const LineResult *flows)
{
    return day_value(ledger, price, flows->green_mw) + day_value(ledger, price, flows->other_mw);
}

/* `pricing` is NULL for the published prices. */
static double spot_payment(const Ledger *ledger, int l, const Pricing *pricing)
{
    const AreaResult *seller = &ledger->result->areas[ledger->market->lines[l].from];
    const LineResult *flows = &ledger->result->lines[l];
    AreaPrices prices = pricing != NULL
                            ? area_prices(seller, *pricing)
                            : (AreaPrices){seller->energy_price, seller->certificate_price, NULL};
    return spot_value(ledger, prices.energy, flows) +
           day_value(ledger, prices.certificate, flows->green_mw);
}

static double spot_income(const Ledger *ledger, const Pricing *pricing)
{
    double income = 0;
    for (int i = 0; i < ledger->account->outbound_count; i++)
        income += spot_payment(ledger, ledger->account->outbound[i], pricing);
    for (int i = 0; i < ledger->account->inbound_count; i++)
        income -= spot_payment(ledger, ledger->account->inbound[i], pricing);
    return income;
}

double ledger_net_cost(const Ledger *ledger, double cost, Pricing pricing)
{
    for (int i = 0; i < ledger->account->inbound_count; i++) {
        int l = ledger->account->inbound[i];
        double charge[PERIODS_MAX];
        corridor_charge(ledger->market, ledger->result, pricing, l, charge);
        cost += spot_value(ledger, charge, &ledger->result->lines[l]);
    }
    return cost - spot_income(ledger, &pricing);
}

static double contract_income(const Ledger *ledger)
{
    const Market *market = ledger->market;
    int area = (int)(ledger->area - market->areas);
    double income = 0;
    for (int c = 0; c < market->contract_count; c++) {
        const Contract *contract = &market->contracts[c];
        const Line *line = &market->lines[contract->line];
        if (contract->has_price && (line->from == area || line->to == area))
            income += (line->from == area ? 1 : -1) * contract->price *
                      energy_mwh(ledger, ledger->result->contracts[c].mw);
    }
    return income;
}

double ledger_profit(const Ledger *ledger, double cost)
{
    double served_mw = 0;
    for (int t = 0; t < ledger->market->period_count; t++)
        served_mw += larger(ledger->area->load_mw[t] - ledger->plan->lost_load_mw[t], 0);
    return ledger->area->retail_price * served_mw * ledger->market->period_hours +
           spot_income(ledger, NULL) + contract_income(ledger) - cost;
}

/* Capped, or a result could buy itself any allowance with a huge price at which nothing trades. */
static double prices_at(const Ledger *ledger, const AreaResult *plan, int t)
{
    const Rules *rules = &ledger->market->rules;
    return smaller(fabs(plan->shadow_energy_price[t]) + fabs(plan->shadow_certificate_price[t]),
                   rules->lost_load_price + rules->violation_price);
}

double ledger_price_steps(const Result *result)
{
    enum { RELEASE_1_STEPS = 10000 };
    return result->has_hull_prices ? STEPS_PER_SHADOW_PRICE : RELEASE_1_STEPS;
}

/* The prices that a step of power meets inside the area: in its balance, in each day's limit, and
 * in each unit's reserve. */
static double own_prices(const Ledger *ledger, int t)
{
    const Area *area = ledger->area;
    int limit_count = 1 + area->storage_count;
    for (int s = 0; s < area->sell_count; s++)
        limit_count += area->sell[s].has_max_mwh;
    double reserve_price = clamp(ledger->plan->multipliers.reserve_price[t], 0,
                                 ledger->market->rules.reserve_shortfall_price);
    return limit_count * prices_at(ledger, ledger->plan, t) + fabs(area->quota.penalty) +
           (area_reserve_mw(area, t) > 0 ? area->unit_count * reserve_price : 0);
}

/* One step of power at every price that the area meets, and one step of price on its volume. */
double ledger_rounding_allowance(const Ledger *ledger)
{
    const Market *market = ledger->market;
    double allowance = 0;
    for (int t = 0; t < market->period_count; t++) {
        double prices = own_prices(ledger, t);
        double volume_mw =
            fabs(ledger->served_mw[t]) + ledger->outflow_mw[t] + ledger->plan->spill_mw[t];
        for (int i = 0; i < ledger->account->inbound_count; i++)
            prices += prices_at(
                ledger, &ledger->result->areas[market->lines[ledger->account->inbound[i]].from], t);
        allowance += prices / STEPS_PER_MW + volume_mw / ledger_price_steps(ledger->result);
    }
    return allowance * market->period_hours;
}

CorridorCost ledger_corridors(const Market *market, const Result *result)
{
    CorridorCost cost = {0};
    double rate = market->rules.violation_price * market->period_hours;
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        double flow_mw[PERIODS_MAX];
        corridor_flow(market, result, corridor, flow_mw);
        double step_mw = 0;
        for (int k = 0; k < corridor->term_count; k++)
            step_mw += fabs(corridor->terms[k].factor) / STEPS_PER_MW;
        for (int t = 0; t < market->period_count; t++) {
            double excess_mw = flow_mw[t] - corridor->max_mw[t];
            double fined_mw = excess_mw > TOLERANCE_MW ? excess_mw : 0;
            double worth = result->corridors[c].shadow_price[t] * market->period_hours;
            cost.fines += rate * fined_mw;
            cost.forgiven += rate * larger(excess_mw - fined_mw, 0);
            cost.regret += larger(rate * fined_mw - worth * excess_mw, 0);
            cost.allowance += worth * step_mw;
        }
    }
    return cost;
}
