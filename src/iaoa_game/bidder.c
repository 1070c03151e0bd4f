#include "bidder.h"

#include <math.h>

#include "base/numbers.h"
#include "model/unit_room.h"

static void open_plans(Bidder *bidder)
{
    const AreaState *state = bidder->state;
    bidder->plans = ARENA_ARRAY(state->arena, Plan, state->area->unit_count);
    for (int f = 0; f < state->alike_count; f++) {
        const UnitKind *kind = state->kinds[f].kind;
        for (int u = kind->first_unit; u < kind->first_unit + kind->count; u++) {
            Plan *plan = &bidder->plans[u];
            plan->kind = kind;
            unit_always_on(bidder->board->market, kind->unit, plan->on);
            kind_envelope(kind, plan->on, plan->low_mw, plan->high_mw);
        }
    }
}

Bidder bidder_new(const Board *board, AreaState *state, AreaResult *schedule, uint64_t seed)
{
    Bidder bidder = {.board = board,
                     .state = state,
                     .schedule = schedule,
                     .rng = {seed},
                     .periods = ARENA_ARRAY(state->arena, Period, board->period_count),
                     .loading_mw = ARENA_ARRAY(state->arena, double, state->area->security_count)};
    open_plans(&bidder);
    for (int t = 0; t < board->period_count; t++)
        bidder.periods[t] = (Period){
            .green = merit_of_green(state, t, schedule),
            .others = merit_of_others(state, &board->market->rules, t, schedule),
            .chosen_mw = {[CHOICE_SUPPLY] = state->area->load_mw[t],
                          [CHOICE_GREEN] = state->account->green_mw[t]},
            .unsettled_mw = state->size_mw,
        };
    return bidder;
}

Quote bidder_quote(const Bidder *bidder, int good, int period)
{
    const Good *posted = &bidder->state->goods[good];
    Range bounds = good < TRADED_GOODS ? (Range){-INFINITY, INFINITY}
                                       : (Range){0, bidder->board->market->rules.violation_price};
    return (Quote){posted->price[period], posted->stiffness[period], bounds};
}

double quote_price(Quote quote, double excess_mw)
{
    return clamp(quote.price + quote.stiffness * excess_mw, quote.bounds.low, quote.bounds.high);
}

double quote_charge(Quote quote, double excess_mw)
{
    double price = quote_price(quote, excess_mw);
    return price * excess_mw -
           (price - quote.price) * (price - quote.price) / (2 * quote.stiffness);
}

static double firm_charge(const Bidder *bidder, int good, int t, double excess_mw, double firmness)
{
    Quote quote = bidder_quote(bidder, good, t);
    quote.stiffness *= firmness;
    return quote_charge(quote, excess_mw);
}

double bidder_supply_cost(const Bidder *bidder, int period, double green_mw, double other_mw,
                          double firmness)
{
    const Area *area = bidder->state->area;
    double load_mw = area->load_mw[period];
    Output output = {.loading_mw = bidder->loading_mw};
    for (int k = 0; k < area->security_count; k++) {
        const SecurityLimit *limit = &area->security[k];
        output.loading_mw[k] = (limit->import - limit->load) * load_mw - limit->limit_mw[period];
    }
    merit_add(&bidder->periods[period].green, green_mw, &output);
    merit_add(&bidder->periods[period].others, other_mw, &output);
    double demand_mw = load_mw + bidder->state->goods[GOOD_ENERGY].carried_mw[period];
    double cost =
        output.cost + firm_charge(bidder, GOOD_ENERGY, period, demand_mw - output.mw, firmness);
    for (int k = 0; k < area->security_count; k++)
        cost += firm_charge(bidder, TRADED_GOODS + k, period, output.loading_mw[k], firmness);
    return cost;
}
