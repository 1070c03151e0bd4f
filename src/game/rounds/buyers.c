/* A buyer makes two choices on each inbound line: to buy or not, for each stretch, and green or
 * other, for each period. Each is a population of two strategies under discrete replicator
 * dynamics. All lines step at once from the same prices, so alike lines stay alike. */
#include <math.h>

#include "base/numbers.h"
#include "game/rounds.h"

static const int GENERATIONS = 15;         /* a round */
static const double RAMP_STIFFNESS = 0.25; /* against the crowding of the stretches that it ties */
static const double ALL_GREEN = 1 - 1e-4;

/* What a step is worth in one period, for each MW sent, and how fast crowding takes that away. */
typedef struct {
    double other, green_premium;
    double energy_crowding, green_crowding;
} Payoff;

/* One generation, in which the better strategy's fitness is chosen so that the share moves by up to
 * `wanted`: the step that would equalise the payoffs. So it never overshoots. */
static double replicate(double share, double wanted)
{
    double losers = wanted > 0 ? 1 - share : share;
    return clamp(share + wanted * losers / (losers + fabs(wanted)), SHARE_MIN, 1 - SHARE_MIN);
}

/* The posted price, shifted by the excess demand: a crowded seller pays less well. */
static double crowded_price(const Good *good, int t)
{
    return good->price[t] + good->stiffness[t] * good->excess_mw[t];
}

/* A corridor with room to spare costs nothing, and one that is overrun no more than its fine. */
static void charge_corridors(const Board *board, const LineState *tie, Payoff *payoffs)
{
    for (const Effect *e = tie->effects + LINE_ENDS; e < tie->effects + tie->effect_count; e++) {
        double lines = board->market->corridors[e->good - board->corridors].term_count;
        for (int t = 0; t < board->period_count; t++) {
            payoffs[t].other += e->factor * clamp(crowded_price(e->good, t), 0,
                                                  board->market->rules.violation_price);
            payoffs[t].energy_crowding += lines * e->factor * e->factor * e->good->stiffness[t];
        }
    }
}

static void find_payoffs(const Board *board, const LineState *tie, Payoff *payoffs)
{
    const AreaState *seller = &board->areas[tie->line->from];
    const AreaState *buyer = &board->areas[tie->line->to];
    const Good *sent = &seller->goods[GOOD_ENERGY], *received = &buyer->goods[GOOD_ENERGY];
    const Good *sold = &seller->goods[GOOD_CERTIFICATES_OUT];
    const Good *bought = &buyer->goods[GOOD_CERTIFICATES_IN];
    double kept = 1 - tie->line->loss, fine = line_fine(board, tie);
    double charges = line_tariff(tie) + fine;
    /* Every line of an area may step the same way at once. */
    double seller_lines = seller->account->inbound_count + seller->account->outbound_count;
    double buyer_lines = buyer->account->inbound_count + buyer->account->outbound_count;
    for (int t = 0; t < board->period_count; t++)
        payoffs[t] = (Payoff){
            .other = kept * crowded_price(received, t) - crowded_price(sent, t) - charges,
            .green_premium = kept * crowded_price(bought, t) - crowded_price(sold, t) + fine,
            .energy_crowding = seller_lines * sent->stiffness[t] +
                               buyer_lines * kept * kept * received->stiffness[t],
            .green_crowding = seller->account->outbound_count * sold->stiffness[t] +
                              buyer->account->inbound_count * kept * kept * bought->stiffness[t],
        };
    charge_corridors(board, tie, payoffs);
}

static void choose_colours(const Board *board, LineState *tie, Payoff *payoffs)
{
    for (int t = 0; t < board->period_count; t++) {
        Payoff *payoff = &payoffs[t];
        double spot_mw = larger(tie->green_mw[t] + tie->other_mw[t], 1e-12);
        double before = tie->green_part[t];
        tie->green_part[t] =
            replicate(before, payoff->green_premium / (payoff->green_crowding * spot_mw));
        double change_mw = (tie->green_part[t] - before) * spot_mw;
        tie->green_mw[t] += change_mw;
        tie->other_mw[t] -= change_mw;
        payoff->green_premium -= payoff->green_crowding * change_mw;
    }
}

/* Ramps enter as multipliers. Adds their charges to `gain`, and their stiffness to `crowding`. */
static void charge_ramps(LineState *tie, const Payoff *payoffs, double *gain, double *crowding)
{
    double ramp_mw = tie->limits.ramp_mw;
    for (int k = 0; k < tie->link_count; k++) {
        Link *link = &tie->links[k];
        const Stretch *before = &tie->stretches[link->before];
        const Stretch *after = &tie->stretches[link->after];
        double stiffness =
            RAMP_STIFFNESS * smaller(before->length * payoffs[before->first].energy_crowding,
                                     after->length * payoffs[after->first].energy_crowding);
        double rise_mw = after->mw - before->mw;
        double pressed = link->multiplier + stiffness * rise_mw;
        link->multiplier = pressed - clamp(pressed, -stiffness * ramp_mw, stiffness * ramp_mw);
        pressed = link->multiplier + stiffness * rise_mw;
        double charge = pressed - clamp(pressed, -stiffness * ramp_mw, stiffness * ramp_mw);
        gain[link->before] += charge;
        gain[link->after] -= charge;
        crowding[link->before] += 2 * stiffness;
        crowding[link->after] += 2 * stiffness;
    }
}

/* Where other energy is bought, it is what a change adds or gives up first. */
static void choose_amount(LineState *tie, Stretch *stretch, const Payoff *payoffs, double gain,
                          double crowding)
{
    int end = stretch->first + stretch->length;
    for (int t = stretch->first; t < end; t++) {
        gain += payoffs[t].other;
        gain += tie->green_part[t] > ALL_GREEN ? larger(payoffs[t].green_premium, 0) : 0;
        crowding += payoffs[t].energy_crowding;
    }
    double bold_mw = gain / crowding;
    for (int t = stretch->first; t < end; t++)
        if (tie->green_part[t] > ALL_GREEN || tie->other_mw[t] < -bold_mw)
            crowding += payoffs[t].green_crowding;
    double room_mw = stretch->high_mw - stretch->low_mw;
    stretch->share = replicate(stretch->share, gain / (crowding * room_mw));
    double mw = stretch->low_mw + stretch->share * room_mw;
    for (int t = stretch->first; t < end; t++) {
        double spot_mw = mw - tie->contract_mw[t];
        if (tie->green_part[t] <= ALL_GREEN && spot_mw > 0)
            tie->green_part[t] = clamp(tie->green_mw[t] / spot_mw, SHARE_MIN, 1 - SHARE_MIN);
    }
}

static void step_tie(const Board *board, LineState *tie)
{
    Payoff payoffs[PERIODS_MAX];
    double gain[PERIODS_MAX] = {0}, crowding[PERIODS_MAX] = {0};
    find_payoffs(board, tie, payoffs);
    choose_colours(board, tie, payoffs);
    charge_ramps(tie, payoffs, gain, crowding);
    for (int s = 0; s < tie->stretch_count; s++)
        if (tie->stretches[s].high_mw > tie->stretches[s].low_mw)
            choose_amount(tie, &tie->stretches[s], payoffs, gain[s], crowding[s]);
    line_follow_shares(tie);
}

static void step_buyer_task(void *context, int area)
{
    const Board *board = context;
    const AreaAccount *account = board->areas[area].account;
    for (int i = 0; i < account->inbound_count; i++)
        step_tie(board, &board->lines[account->inbound[i]]);
}

void buyers_evolve(Board *board)
{
    for (int generation = 0; generation < GENERATIONS; generation++) {
        lines_each_area(board, step_buyer_task);
        lines_tally(board);
    }
}
