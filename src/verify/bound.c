/* Weak duality: once the area's balance, quota and security limits carry prices, each of its units,
 * steps and inbound lines can be optimised alone, and their sum is a floor under its best response.
 * Sums here are of MW times price; the period's length comes in at the end. */
#include "base/grid.h"
#include "base/numbers.h"
#include "chain.h"
#include "checks.h"
#include "model/limits.h"

/* What a MW is worth inside the area in one period. */
typedef struct {
    double balance, other, green, served;
    double quota, delivered;
    double green_premium; /* the certificate's part of `green` */
} Worth;

typedef struct {
    const Ledger *ledger;
    Worth worth[PERIODS_MAX];
    double **security_price;
    Chain chain;
} Bounding;

/* Any multipliers give a valid bound once they are in range; clamp() also turns NaN into `low`. */
static Worth worth_in(const Bounding *bounding, int t)
{
    const Ledger *ledger = bounding->ledger;
    const Area *area = ledger->area;
    const AreaMultipliers *given = &ledger->plan->multipliers;
    Worth worth = {.balance = ledger->plan->shadow_energy_price[t]};
    worth.quota = clamp(given->quota_price[area->quota.by_period ? t : 0], area->certificate_floor,
                        area->quota.penalty);
    worth.delivered = clamp(given->delivered_certificate_price[t], -1e9, 1e9);
    worth.green_premium = worth.quota;
    if (ledger->account->outbound_count > 0)
        worth.green_premium = larger(worth.quota, ledger->plan->shadow_certificate_price[t]);
    for (int s = 0; s < area->security_count; s++) {
        double price = clamp(given->security_price[s][t], 0, ledger->market->rules.violation_price);
        bounding->security_price[s][t] = price;
        worth.balance += price * area->security[s].import;
        worth.other -= price * area->security[s].thermal;
        worth.green -= price * area->security[s].renewable;
        worth.served -= price * area->security[s].load;
    }
    worth.other += worth.balance;
    worth.green += worth.balance + worth.green_premium;
    worth.served += worth.balance;
    return worth;
}

/* Taken in full if it pays, and otherwise not at all. */
static double best_of_step(double net_price, double mw)
{
    return net_price < 0 ? net_price * mw : 0;
}

static double best_of_steps(const Ledger *ledger, const Worth *worth, int t)
{
    const Area *area = ledger->area;
    const Rules *rules = &ledger->market->rules;
    double unbacked_mw = larger(ledger->plan->lost_load_mw[t] - area->load_mw[t], 0);
    double cost =
        worth->served * area->load_mw[t] +
        best_of_step(area->renewable_price - worth->green, area->renewables_mw[t]) +
        best_of_step(rules->lost_load_price - worth->served, area->load_mw[t]) +
        best_of_step(rules->lost_load_price + rules->violation_price - worth->served, unbacked_mw);
    for (int s = 0; s < area->sell_count; s++) {
        const Offer *offer = &area->sell[s];
        cost += best_of_step(offer->price[t] - (offer->green ? worth->green : worth->other),
                             offer->mw[t]);
    }
    for (int b = 0; b < area->buy_count; b++)
        cost += best_of_step(worth->served - area->buy[b].price[t], area->buy[b].mw[t]);
    return cost;
}

static double inbound_capacity_mw(const Ledger *ledger, int t)
{
    double capacity_mw = 0;
    for (int i = 0; i < ledger->account->inbound_count; i++) {
        const Line *line = &ledger->market->lines[ledger->account->inbound[i]];
        capacity_mw += (1 - line->loss) * line->max_mw[t];
    }
    return capacity_mw;
}

/* An area cannot spill more than it can make, shed and import. */
static double best_of_spill(const Ledger *ledger, const Worth *worth, int t)
{
    const Area *area = ledger->area;
    double net_price = ledger->market->rules.spill_price + worth->balance;
    if (net_price >= 0)
        return 0;
    double most_mw =
        area->renewables_mw[t] + inbound_capacity_mw(ledger, t) + ledger->plan->lost_load_mw[t];
    for (int u = 0; u < area->unit_count; u++)
        most_mw += area->units[u].available_mw[t];
    for (int s = 0; s < area->sell_count; s++)
        most_mw += area->sell[s].mw[t];
    return net_price * most_mw;
}

static double best_of_certificates_bought(const Ledger *ledger, const Worth *worth, int t)
{
    double most_mw = smaller(ledger->area->certificate_max_mw[t], inbound_capacity_mw(ledger, t));
    double minimum_mw = ledger->area->certificate_min_mw[t];
    double due_mw = smaller(minimum_mw, most_mw);
    double fine = ledger->market->rules.violation_price;
    double net_price = worth->delivered - worth->quota;
    return fine * minimum_mw + best_of_step(net_price - fine, due_mw) +
           best_of_step(net_price, most_mw - due_mw);
}

/* The value of what is settled before the area chooses: contracts, its quota and security limits.
 */
static double value_of_givens(const Bounding *bounding, int t)
{
    const Ledger *ledger = bounding->ledger;
    const Worth *worth = &bounding->worth[t];
    double cost = (worth->green_premium - worth->quota) * ledger->account->reserved_mw[t] -
                  worth->quota * ledger->account->certificates_mw[t];
    for (int i = 0; i < ledger->account->outbound_count; i++)
        cost += ledger->plan->shadow_energy_price[t] *
                ledger->result->lines[ledger->account->outbound[i]].contract_mw[t];
    for (int s = 0; s < ledger->area->security_count; s++)
        cost -= bounding->security_price[s][t] * ledger->area->security[s].limit_mw[t];
    return cost;
}

/* The first period is tied to the level before the day, which is no choice. */
static void start_from(Link *link, double before_mw)
{
    link->low_mw = clamp(before_mw - link->down_mw, link->low_mw, link->high_mw);
    link->high_mw = clamp(before_mw + link->up_mw, link->low_mw, link->high_mw);
}

static double best_of_unit(Bounding *bounding, int u)
{
    const Market *market = bounding->ledger->market;
    const Area *area = bounding->ledger->area;
    const Unit *unit = &area->units[u];
    const bool *on = bounding->ledger->plan->units[u].on;
    UnitLimits limits = unit_limits(market, unit);
    bool was_on = unit->initial.given ? unit->initial.on : on[0];
    double fixed_cost = 0;
    for (int t = 0; t < market->period_count; was_on = on[t++]) {
        Link *link = &bounding->chain.links[t];
        double down_mw = on[t] ? limits.down_mw : limits.stop_mw;
        *link = (Link){.low_mw = on[t] * unit->min_mw,
                       .high_mw = on[t] * larger(unit->available_mw[t], unit->min_mw),
                       .up_mw = was_on ? limits.up_mw : limits.start_mw,
                       .down_mw = unit_availability_falls(unit, t) ? unit->max_mw : down_mw,
                       .earning = bounding->worth[t].balance};
        for (int s = 0; s < area->security_count; s++)
            link->earning -= bounding->security_price[s][t] * area->security[s].unit_factors[u];
        if (on[t])
            fixed_cost +=
                unit->no_load_cost + (was_on ? 0 : unit->start_cost / market->period_hours);
    }
    if (unit->initial.given)
        start_from(&bounding->chain.links[0], unit->initial.mw);
    bounding->chain.steps = unit->steps;
    bounding->chain.step_count = unit->step_count;
    return fixed_cost + chain_minimum(&bounding->chain);
}

/* What a spot MW sent costs the buyer, as green or as other energy, whichever is better. */
static double spot_price(const Bounding *bounding, const Line *line, int t)
{
    const AreaResult *seller = &bounding->ledger->result->areas[line->from];
    double kept = 1 - line->loss;
    double as_green = seller->shadow_certificate_price[t] - kept * bounding->worth[t].delivered;
    double as_other = line->green_only ? bounding->ledger->market->rules.violation_price : 0;
    return seller->shadow_energy_price[t] + kept * line->tariff + smaller(as_green, as_other);
}

static double best_of_line(Bounding *bounding, int l)
{
    static const CostStep FREE = {0, 0};
    const Ledger *ledger = bounding->ledger;
    const Line *line = &ledger->market->lines[l];
    const LineResult *flows = &ledger->result->lines[l];
    LineLimits limits = line_limits(ledger->market, line);
    double contracts_refund = 0;
    for (int t = 0; t < ledger->market->period_count; t++) {
        bool may_change = t == 0 || limits.hold_periods == 1 || flow_changes(flows->flow_mw, t);
        double price = spot_price(bounding, line, t);
        bounding->chain.links[t] =
            (Link){.low_mw = clamp(flows->contract_mw[t], line->min_mw[t], line->max_mw[t]),
                   .high_mw = line->max_mw[t],
                   .up_mw = may_change * limits.ramp_mw,
                   .down_mw = may_change * limits.ramp_mw,
                   .earning = (1 - line->loss) * ledger->plan->shadow_energy_price[t] - price};
        contracts_refund += price * flows->contract_mw[t];
    }
    if (line->has_initial)
        start_from(&bounding->chain.links[0], line->initial_mw);
    bounding->chain.steps = &FREE;
    bounding->chain.step_count = 1;
    return chain_minimum(&bounding->chain) - contracts_refund;
}

static Bounding *new_bounding(const Ledger *ledger, Arena *scratch)
{
    const Area *area = ledger->area;
    Bounding *bounding = ARENA_ARRAY(scratch, Bounding, 1);
    bounding->ledger = ledger;
    bounding->security_price = ARENA_ARRAY(scratch, double *, area->security_count);
    for (int s = 0; s < area->security_count; s++)
        bounding->security_price[s] = ARENA_ARRAY(scratch, double, ledger->market->period_count);
    int step_count = 1;
    for (int u = 0; u < area->unit_count; u++)
        step_count =
            area->units[u].step_count > step_count ? area->units[u].step_count : step_count;
    bounding->chain.period_count = ledger->market->period_count;
    bounding->chain.workspace = ARENA_ARRAY(scratch, Piece, chain_workspace_size(step_count));
    return bounding;
}

double bound_net_cost(const Ledger *ledger, Arena *scratch)
{
    Bounding *bounding = new_bounding(ledger, scratch);
    double cost = 0;
    for (int t = 0; t < ledger->market->period_count; t++) {
        Worth *worth = &bounding->worth[t];
        *worth = worth_in(bounding, t);
        cost += value_of_givens(bounding, t) + best_of_steps(ledger, worth, t) +
                best_of_spill(ledger, worth, t) + best_of_certificates_bought(ledger, worth, t);
    }
    for (int u = 0; u < ledger->area->unit_count; u++)
        cost += best_of_unit(bounding, u);
    for (int i = 0; i < ledger->account->inbound_count; i++)
        cost += best_of_line(bounding, ledger->account->inbound[i]);
    return cost * ledger->market->period_hours;
}
