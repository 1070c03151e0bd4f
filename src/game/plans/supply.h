/* What it would cost an area to send more or less in one period, or a corridor to carry it. The
 * price rises through some knots, and stays level beyond the outer ones. */
#ifndef TGCD_GAME_SUPPLY_H
#define TGCD_GAME_SUPPLY_H

#include "area_model.h"

typedef struct {
    double more_mw;            /* than in the last closing; never less than at the knot before */
    double shift;              /* of the price there */
    double price, hourly_cost; /* as last limited */
} Knot;

typedef struct {
    double price; /* of the last closing */
    int knot_count;
    Knot *knots;
    double taken_mw; /* by the lines that have changed since */
} Supply;

/* Each returns one for every period, from the last closing. */
Supply *area_supplies(Arena *arena, const Board *board, const AreaState *state);
Supply *corridor_supplies(Arena *arena, const Board *board, int corridor);

/* Keeps the prices within this much of the closing's. Costs can only be read after it. */
void supply_limit(Supply *supply, double shift_max);

/* Adds what an hour would cost more at each of a line's rising levels, if the line now flows
 * `flow_mw` and takes `factor` for each MW. */
void supply_add_costs(const Supply *supply, double factor, double flow_mw, const double *levels_mw,
                      int count, double *hourly_costs);

#endif
