#include "verify/ledger.h"

#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "model/limits.h"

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
    sum_lines(ledger);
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

static double unit_cost(const Market *market, const Unit *unit, const UnitResult *plan)
{
    bool was_on = unit->initial.given ? unit->initial.on : plan->on[0];
    double cost = 0;
    for (int t = 0; t < market->period_count; t++) {
        if (plan->on[t])
            cost += unit_hourly_cost(unit, plan->mw[t]) * market->period_hours +
                    (was_on ? 0 : unit->start_cost);
        was_on = plan->on[t];
    }
    return cost;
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
        cost += unit_cost(ledger->market, &area->units[u], &plan->units[u]);
    for (int s = 0; s < area->sell_count; s++)
        cost += day_value(ledger, area->sell[s].price, plan->sell_mw[s]);
    for (int b = 0; b < area->buy_count; b++)
        cost -= day_value(ledger, area->buy[b].price, plan->buy_mw[b]);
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
    for (int t = 0; t < ledger->market->period_count; t++) {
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

static double spot_payment(const Ledger *ledger, int l, bool at_shadow_prices)
{
    const AreaResult *seller = &ledger->result->areas[ledger->market->lines[l].from];
    const LineResult *flows = &ledger->result->lines[l];
    const double *energy = at_shadow_prices ? seller->shadow_energy_price : seller->energy_price;
    const double *certificate =
        at_shadow_prices ? seller->shadow_certificate_price : seller->certificate_price;
    return day_value(ledger, energy, flows->green_mw) + day_value(ledger, energy, flows->other_mw) +
           day_value(ledger, certificate, flows->green_mw);
}

static double spot_income(const Ledger *ledger, bool at_shadow_prices)
{
    double income = 0;
    for (int i = 0; i < ledger->account->outbound_count; i++)
        income += spot_payment(ledger, ledger->account->outbound[i], at_shadow_prices);
    for (int i = 0; i < ledger->account->inbound_count; i++)
        income -= spot_payment(ledger, ledger->account->inbound[i], at_shadow_prices);
    return income;
}

double ledger_shadow_income(const Ledger *ledger)
{
    return spot_income(ledger, true);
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
           spot_income(ledger, false) + contract_income(ledger) - cost;
}

/* Capped, or a result could buy itself any allowance with a huge price at which nothing trades. */
static double prices_at(const Ledger *ledger, const AreaResult *plan, int t)
{
    const Rules *rules = &ledger->market->rules;
    return smaller(fabs(plan->shadow_energy_price[t]) + fabs(plan->shadow_certificate_price[t]),
                   rules->lost_load_price + rules->violation_price);
}

/* One step of power at every price that the area meets, and one step of price on its volume. */
double ledger_rounding_allowance(const Ledger *ledger)
{
    const Market *market = ledger->market;
    double allowance = 0;
    for (int t = 0; t < market->period_count; t++) {
        double prices = prices_at(ledger, ledger->plan, t) + fabs(ledger->area->quota.penalty);
        double volume_mw =
            fabs(ledger->served_mw[t]) + ledger->outflow_mw[t] + ledger->plan->spill_mw[t];
        for (int i = 0; i < ledger->account->inbound_count; i++)
            prices += prices_at(
                ledger, &ledger->result->areas[market->lines[ledger->account->inbound[i]].from], t);
        allowance += prices / STEPS_PER_MW + volume_mw / STEPS_PER_SHADOW_PRICE;
    }
    return allowance * market->period_hours;
}
