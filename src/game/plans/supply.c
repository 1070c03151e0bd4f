#include "supply.h"

#include <math.h>

#include "model/corridors.h"

/* No shift counts for more than lost load, which would relieve it. */
static Supply supply_new(Arena *arena, const Board *board, double price, const Knot *knots,
                         int count)
{
    Supply supply = {price, count, .knots = arena_copy(arena, knots, count, sizeof *knots)};
    double most = board->market->rules.lost_load_price;
    for (Knot *knot = supply.knots; knot < supply.knots + count; knot++)
        knot->shift = clamp(knot->shift, -most, most);
    return supply;
}

Supply *energy_supplies(Arena *arena, const Board *board, const AreaState *state)
{
    Supply *supplies = ARENA_ARRAY(arena, Supply, board->period_count);
    Arena *scratch = arena_new();
    Outlook outlook = outlook_new(scratch, board, state, false);
    for (int t = 0; t < board->period_count; t++) {
        const Trials *trials = &outlook.periods[t];
        Knot knots[ENERGY_TRIALS];
        for (int k = 0; k < ENERGY_TRIALS; k++)
            knots[k] = (Knot){larger(trials->more_mw[k], k > 0 ? knots[k - 1].more_mw : -INFINITY),
                              .shift = trials->energy_shift[k]};
        supplies[t] = supply_new(arena, board, trials->energy_price, knots, ENERGY_TRIALS);
    }
    arena_free(scratch);
    return supplies;
}

/* Its room is free, and anything more breaks the limit. */
Supply *corridor_supplies(Arena *arena, const Board *board, int corridor)
{
    const Corridor *limit = &board->market->corridors[corridor];
    Supply *supplies = ARENA_ARRAY(arena, Supply, board->period_count);
    double flow_mw[PERIODS_MAX];
    corridor_flow(board->market, board->result, limit, flow_mw);
    for (int t = 0; t < board->period_count; t++) {
        double room_mw = limit->max_mw[t] - flow_mw[t];
        double price = board->corridors[corridor].own_price[t];
        const Knot knots[] = {{room_mw, .shift = -price},
                              {room_mw, .shift = board->market->rules.violation_price - price}};
        supplies[t] = supply_new(arena, board, price, knots, COUNT_OF(knots));
    }
    return supplies;
}

/* One end of some lines in a period. */
typedef struct {
    const int *lines;
    int line_count, period;
    bool receives;
    Range free_mw; /* by how much the area's certificates can change at their price */
    Range shifts;  /* what each loses beyond that: below 0 for fewer, and above 0 for more */
} CertificateEnd;

/* Lines carry less other power before they carry less green, unless green would lose there most of
 * what it saves. And more flow loses at most the gain of green, as it may go as other power. */
static Supply certificate_supply(Arena *arena, const Board *board, CertificateEnd end)
{
    double gain_max = 0;
    for (const int *l = end.lines; l < end.lines + end.line_count; l++) {
        const LineState *tie = &board->lines[*l];
        double gain = line_green_gain(board, tie, end.period) + line_fine(board, tie);
        gain_max = larger(gain_max, gain);
        if (gain > end.shifts.low / 2)
            end.free_mw.low -= tie->other_mw[end.period] * (end.receives ? 1 - tie->line->loss : 1);
    }
    const Knot knots[] = {{end.free_mw.low, .shift = smaller(end.shifts.low, 0)},
                          {end.free_mw.low, .shift = 0},
                          {end.free_mw.high, .shift = 0},
                          {end.free_mw.high, .shift = clamp(end.shifts.high, 0, gain_max)}};
    return supply_new(arena, board, 0, knots, COUNT_OF(knots));
}

/* A certificate that is not sold is kept, and none can be sold that is not kept now. */
Supply *sent_certificate_supplies(Arena *arena, const Board *board, const AreaState *state)
{
    Supply *supplies = ARENA_ARRAY(arena, Supply, board->period_count);
    const double *price = state->goods[GOOD_CERTIFICATES_OUT].own_price;
    for (int t = 0; t < board->period_count; t++)
        supplies[t] = certificate_supply(
            arena, board,
            (CertificateEnd){state->account->outbound, state->account->outbound_count, t, false,
                             .free_mw = {0, state->kept_certificates_mw[t]},
                             .shifts = {area_quota_price(state, t) - price[t], INFINITY}});
    return supplies;
}

/* A quota that is matched over the day hardly feels one period. */
Supply *received_certificate_supplies(Arena *arena, const Board *board, const AreaState *state)
{
    Supply *supplies = ARENA_ARRAY(arena, Supply, board->period_count);
    const Area *area = state->area;
    const double *price = state->goods[GOOD_CERTIFICATES_IN].own_price;
    for (int t = 0; t < board->period_count; t++) {
        CertificateEnd end = {state->account->inbound, state->account->inbound_count, t,
                              .receives = true};
        if (area->quota.by_period) {
            double lacking_mw = -state->quota_surplus_mw[t];
            end.free_mw = (Range){smaller(lacking_mw, 0), larger(lacking_mw, 0)};
            end.shifts =
                (Range){price[t] - area->quota.penalty, price[t] - area->certificate_floor};
        }
        supplies[t] = certificate_supply(arena, board, end);
    }
    return supplies;
}

void supply_soften(Supply *supply, double give_mw)
{
    for (Knot *knot = supply->knots; knot < supply->knots + supply->knot_count; knot++) {
        const Knot *before = knot > supply->knots ? knot - 1 : knot;
        knot->soft_mw = knot->more_mw + give_mw * (knot->shift - supply->posted_shift);
        knot->hourly_cost =
            before->hourly_cost +
            (knot->soft_mw - before->soft_mw) * (supply->price + (knot->shift + before->shift) / 2);
    }
}

/* Moves `near` to the last knot that is not above `more_mw`, or to the first. */
static inline double shift_at(const Supply *supply, double more_mw, const Knot **near)
{
    const Knot *knot = *near, *last = supply->knots + supply->knot_count - 1;
    while (knot < last && knot[1].soft_mw <= more_mw)
        knot++;
    while (knot > supply->knots && knot->soft_mw > more_mw)
        knot--;
    *near = knot;
    if (more_mw <= knot->soft_mw || knot == last)
        return knot->shift;
    return knot->shift + (more_mw - knot->soft_mw) * (knot[1].shift - knot->shift) /
                             (knot[1].soft_mw - knot->soft_mw);
}

void supply_post(Supply *supply)
{
    const Knot *near = supply->knots;
    supply->posted_shift = shift_at(supply, supply->taken_mw, &near);
}

static inline double hourly_cost(const Supply *supply, double more_mw, const Knot **near)
{
    double shift = shift_at(supply, more_mw, near);
    const Knot *knot = *near;
    return knot->hourly_cost +
           (more_mw - knot->soft_mw) * (supply->price + (knot->shift + shift) / 2);
}

void supply_add_costs(const Supply *supply, double factor, double flow_mw, const double *levels_mw,
                      int count, double *hourly_costs)
{
    const Knot *near = supply->knots;
    double now = hourly_cost(supply, supply->taken_mw, &near);
    for (int i = 0; i < count; i++)
        hourly_costs[i] +=
            hourly_cost(supply, supply->taken_mw + factor * (levels_mw[i] - flow_mw), &near) - now;
}
