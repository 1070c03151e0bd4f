#include "supply.h"

#include <math.h>

#include "model/corridors.h"

Supply *area_supplies(Arena *arena, const Board *board, const AreaState *state)
{
    Supply *supplies = ARENA_ARRAY(arena, Supply, board->period_count);
    Arena *scratch = arena_new();
    Outlook outlook = outlook_new(scratch, board, state, false);
    for (int t = 0; t < board->period_count; t++) {
        const Trials *trials = &outlook.periods[t];
        Knot *knots = ARENA_ARRAY(arena, Knot, ENERGY_TRIALS);
        for (int k = 0; k < ENERGY_TRIALS; k++) {
            knots[k].more_mw = larger(trials->more_mw[k], k > 0 ? knots[k - 1].more_mw : -INFINITY);
            knots[k].shift = trials->energy_shift[k];
        }
        supplies[t] = (Supply){trials->energy_price, ENERGY_TRIALS, .knots = knots};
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
        supplies[t] = (Supply){price, COUNT_OF(knots),
                               .knots = arena_copy(arena, knots, COUNT_OF(knots), sizeof *knots)};
    }
    return supplies;
}

void supply_limit(Supply *supply, double shift_max)
{
    for (Knot *knot = supply->knots; knot < supply->knots + supply->knot_count; knot++) {
        const Knot *before = knot > supply->knots ? knot - 1 : knot;
        knot->price = supply->price + clamp(knot->shift, -shift_max, shift_max);
        knot->hourly_cost = before->hourly_cost +
                            (knot->more_mw - before->more_mw) * (knot->price + before->price) / 2;
    }
}

/* Moves `near` to the last knot that is not above `more_mw`, or to the first. */
static double hourly_cost(const Supply *supply, double more_mw, const Knot **near)
{
    const Knot *knot = *near, *last = supply->knots + supply->knot_count - 1;
    while (knot < last && knot[1].more_mw <= more_mw)
        knot++;
    while (knot > supply->knots && knot->more_mw > more_mw)
        knot--;
    *near = knot;
    double beyond_mw = more_mw - knot->more_mw, slope = 0;
    if (beyond_mw > 0 && knot < last)
        slope = (knot[1].price - knot->price) / (knot[1].more_mw - knot->more_mw);
    return knot->hourly_cost + beyond_mw * (knot->price + slope * beyond_mw / 2);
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
