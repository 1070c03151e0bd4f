#include "bidder.h"

#include <math.h>

#include "base/numbers.h"
#include "model/unit_room.h"

static void open_plans(Bidder *bidder)
{
    const AreaState *state = bidder->state;
    const Market *market = bidder->board->market;
    bidder->plans = ARENA_ARRAY(state->arena, Plan, state->area->unit_count);
    for (const Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++) {
        for (int u = kind->first_unit; u < kind->first_unit + kind->count; u++) {
            Plan *plan = &bidder->plans[u];
            *plan = (Plan){.kind = kind, .limits = unit_limits(market, kind->unit)};
            unit_always_on(market, kind->unit, plan->on);
            plan_find_outputs(plan);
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
            .others = merit_of_others(state, board, t, schedule),
            .chosen_mw = {[CHOICE_SUPPLY] = state->area->load_mw[t],
                          [CHOICE_GREEN] = state->account->green_mw[t]},
            .unsettled_mw = state->size_mw,
        };
    return bidder;
}

Posting bidder_posting(const Bidder *bidder, int good, int period)
{
    const Good *posted = &bidder->state->goods[good];
    Range bounds = good < TRADED_GOODS ? (Range){-INFINITY, INFINITY}
                                       : (Range){0, bidder->board->market->rules.violation_price};
    return (Posting){posted->price[period], posted->stiffness[period], bounds};
}

double posting_price(Posting posting, double excess_mw)
{
    return clamp(posting.price + posting.stiffness * excess_mw, posting.bounds.low,
                 posting.bounds.high);
}

double posting_charge(Posting posting, double excess_mw)
{
    double price = posting_price(posting, excess_mw);
    return price * excess_mw -
           (price - posting.price) * (price - posting.price) / (2 * posting.stiffness);
}

static double firm_charge(const Bidder *bidder, int good, int t, double excess_mw, double firmness)
{
    Posting posting = bidder_posting(bidder, good, t);
    posting.stiffness *= firmness;
    return posting_charge(posting, excess_mw);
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
