/* An area's volumes [16, 18], one period after another. IAOA searches a box around the last
 * response, so the origin that its moves are drawn to means "as before". */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "bidder.h"
#include "iaoa/iaoa.h"

enum { POPULATION = 6, ITERATIONS = 12 };
static const double BOX =
    100; /* Aquila's moves have constants that suit a box of about this size */
static const double REACH_MIN_MW = 1e-3;
static const double REACH_DECAY_MAX = 0.25; /* in one round */
static const double QUOTA_FIRMNESS = 3;

typedef struct {
    const Bidder *bidder;
    int t;
    Period *period;
    Range limits[CHOICE_COUNT];
    int dimension;
    int choice_of[CHOICE_COUNT]; /* for each axis; a choice that has one value only gets none */
    double reach_mw;
    Posting quota;
    double other_periods_surplus_mw;
} VolumeSearch;

static double surplus_mw(const Bidder *bidder, int t, const double *mw)
{
    return mw[CHOICE_GREEN] - mw[CHOICE_SOLD] + mw[CHOICE_BOUGHT] +
           bidder->state->account->certificates_mw[t];
}

static double certificate_excess_mw(const Bidder *bidder, int good, int t, const double *mw)
{
    double offered_mw = good == GOOD_CERTIFICATES_OUT ? mw[CHOICE_SOLD] : -mw[CHOICE_BOUGHT];
    return bidder->state->goods[good].carried_mw[t] - offered_mw;
}

/* Supply is brought within what the ramps and plans allow. */
static void decode(const VolumeSearch *search, const double *point, double *mw)
{
    memcpy(mw, search->period->chosen_mw, sizeof search->period->chosen_mw);
    for (int d = 0; d < search->dimension; d++)
        mw[search->choice_of[d]] += point[d] / BOX * search->reach_mw;
    const Merit *others = &search->period->others;
    mw[CHOICE_SUPPLY] = clamp(mw[CHOICE_SUPPLY], mw[CHOICE_GREEN] + others->least.mw,
                              mw[CHOICE_GREEN] + others->most_mw);
}

/* The constraint left to the filter is that no more certificates are sold than made. */
static Fitness evaluate(void *context, const double *point)
{
    const VolumeSearch *search = context;
    const Bidder *bidder = search->bidder;
    const AreaState *state = bidder->state;
    int t = search->t;
    double mw[CHOICE_COUNT];
    decode(search, point, mw);
    double cost =
        bidder_supply_cost(bidder, t, mw[CHOICE_GREEN], mw[CHOICE_SUPPLY] - mw[CHOICE_GREEN], 1);
    for (int g = GOOD_CERTIFICATES_OUT; g < TRADED_GOODS; g++)
        cost +=
            posting_charge(bidder_posting(bidder, g, t), certificate_excess_mw(bidder, g, t, mw));
    cost += posting_charge(search->quota,
                           -surplus_mw(bidder, t, mw) - search->other_periods_surplus_mw);
    cost += bidder->board->market->rules.violation_price *
            larger(state->area->certificate_min_mw[t] - mw[CHOICE_BOUGHT], 0);
    double oversold_mw = mw[CHOICE_SOLD] + state->account->reserved_mw[t] - mw[CHOICE_GREEN];
    return (Fitness){cost, oversold_mw > 1e-9 ? oversold_mw : 0};
}

static void limit_units(const Bidder *bidder, int t)
{
    Merit *others = &bidder->periods[t].others;
    for (int u = 0; u < bidder->state->area->unit_count; u++) {
        others->sources[u].mw = plan_reach(&bidder->plans[u], &bidder->schedule->units[u], t);
        bidder->schedule->units[u].on[t] = bidder->plans[u].on[t];
    }
    merit_measure(others);
}

static void limit_choices(VolumeSearch *search)
{
    const AreaState *state = search->bidder->state;
    const AreaAccount *account = state->account;
    const Merit *others = &search->period->others;
    int t = search->t;
    Range green = {account->reserved_mw[t], account->green_mw[t]};
    Range *limits = search->limits;
    limits[CHOICE_SUPPLY] = (Range){green.low + others->least.mw, green.high + others->most_mw};
    limits[CHOICE_GREEN] = green;
    limits[CHOICE_SOLD].high = account->outbound_count > 0 ? green.high - green.low : 0;
    limits[CHOICE_BOUGHT].high =
        account->inbound_count > 0 ? state->area->certificate_max_mw[t] : 0;
    for (int c = 0; c < CHOICE_COUNT; c++) {
        double *mw = &search->period->chosen_mw[c];
        *mw = clamp(*mw, limits[c].low, limits[c].high);
        if (limits[c].high > limits[c].low)
            search->choice_of[search->dimension++] = c;
    }
}

static double excess_size_mw(const AreaState *state, int t)
{
    double mw = 0;
    for (int g = 0; g < state->good_count; g++)
        mw += fabs(state->goods[g].excess_mw[t]);
    return mw;
}

/* Returns how far the volumes moved. */
static double search_volumes(Bidder *bidder, VolumeSearch *search)
{
    double *chosen_mw = search->period->chosen_mw;
    double low[CHOICE_COUNT], high[CHOICE_COUNT], point[CHOICE_COUNT] = {0};
    for (int d = 0; d < search->dimension; d++) {
        int c = search->choice_of[d];
        low[d] = BOX * larger((search->limits[c].low - chosen_mw[c]) / search->reach_mw, -1);
        high[d] = BOX * smaller((search->limits[c].high - chosen_mw[c]) / search->reach_mw, 1);
    }
    SearchProblem problem = {search->dimension, low, high, evaluate, search};
    IaoaSettings settings = {POPULATION, ITERATIONS, rng_next(&bidder->rng), point,
                             DIVE_TO_FLOCK_MEAN};
    iaoa_minimise(&problem, &settings, point);
    double mw[CHOICE_COUNT], moved_mw = 0;
    decode(search, point, mw);
    for (int c = 0; c < CHOICE_COUNT; c++) {
        moved_mw = larger(moved_mw, fabs(mw[c] - chosen_mw[c]));
        chosen_mw[c] = mw[c];
    }
    return moved_mw;
}

static void announce(const Bidder *bidder, int t)
{
    const Period *period = &bidder->periods[t];
    const AreaState *state = bidder->state;
    const double *mw = period->chosen_mw;
    double other_mw = mw[CHOICE_SUPPLY] - mw[CHOICE_GREEN];
    merit_schedule(&period->green, mw[CHOICE_GREEN]);
    merit_schedule(&period->others, other_mw);
    bidder_supply_cost(bidder, t, mw[CHOICE_GREEN], other_mw, 1);
    for (int g = 0; g < state->good_count; g++) {
        Good *good = &state->goods[g];
        double excess_mw = state->area->load_mw[t] + good->carried_mw[t] - mw[CHOICE_SUPPLY];
        if (g != GOOD_ENERGY)
            excess_mw = g < TRADED_GOODS ? certificate_excess_mw(bidder, g, t, mw)
                                         : bidder->loading_mw[g - TRADED_GOODS];
        Posting posting = bidder_posting(bidder, g, t);
        good->excess_mw[t] =
            (posting_price(posting, excess_mw) - posting.price) / posting.stiffness;
    }
}

/* A certificate held is priced like a good, between the floor and the penalty, so that the search
 * meets a curve where the quota has a corner. */
static Posting quota_posting(const Bidder *bidder, int first, int span)
{
    const AreaState *state = bidder->state;
    double stiffness = 0;
    for (int t = first; t < first + span; t++)
        stiffness += larger(state->goods[GOOD_CERTIFICATES_OUT].stiffness[t],
                            state->goods[GOOD_CERTIFICATES_IN].stiffness[t]);
    return (Posting){state->quota_price[first],
                     QUOTA_FIRMNESS * stiffness / span / span,
                     {state->area->certificate_floor, state->area->quota.penalty}};
}

static void respond_in(Bidder *bidder, int t, Posting quota, double *span_surplus_mw)
{
    Period *period = &bidder->periods[t];
    merit_rank(&period->green, bidder->state, t);
    merit_rank(&period->others, bidder->state, t);
    limit_units(bidder, t);
    /* A damped response moves no further than prices and flows have, which the excess shows. */
    VolumeSearch search = {
        .bidder = bidder,
        .t = t,
        .period = period,
        .reach_mw = REACH_MIN_MW + 2 * (period->unsettled_mw + excess_size_mw(bidder->state, t)),
        .quota = quota,
        .other_periods_surplus_mw = *span_surplus_mw - surplus_mw(bidder, t, period->chosen_mw)};
    limit_choices(&search);
    double moved_mw = search_volumes(bidder, &search);
    announce(bidder, t);
    *span_surplus_mw = search.other_periods_surplus_mw + surplus_mw(bidder, t, period->chosen_mw);
    period->unsettled_mw =
        larger(moved_mw + excess_size_mw(bidder->state, t), REACH_DECAY_MAX * period->unsettled_mw);
}

void bidder_respond(Bidder *bidder)
{
    AreaState *state = bidder->state;
    int periods = bidder->board->period_count;
    int span = state->area->quota.by_period ? 1 : periods;
    for (int first = 0; first < periods; first += span) {
        Posting quota = quota_posting(bidder, first, span);
        double span_surplus_mw = 0;
        for (int t = first; t < first + span; t++)
            span_surplus_mw += surplus_mw(bidder, t, bidder->periods[t].chosen_mw);
        for (int t = first; t < first + span; t++)
            respond_in(bidder, t, quota, &span_surplus_mw);
        state->quota_price[first] = posting_price(quota, -span_surplus_mw);
    }
}
