/* What it would cost if the lines took more or less of something in one period: an area's energy or
 * certificates, or a corridor's room. The price rises through some knots, and stays level beyond
 * the outer ones. */
#ifndef TGCD_GAME_SUPPLY_H
#define TGCD_GAME_SUPPLY_H

#include "area_model.h"

typedef struct {
    double more_mw;              /* than in the last closing; never less than at the knot before */
    double shift;                /* of the price there */
    double soft_mw, hourly_cost; /* as last softened */
} Knot;

typedef struct {
    double price; /* of the last closing */
    int knot_count;
    Knot *knots;
    double taken_mw;     /* by the lines that have changed since */
    double posted_shift; /* at which it is soft by nothing */
} Supply;

/* Each returns one for every period, from the last closing. */
Supply *energy_supplies(Arena *arena, const Board *board, const AreaState *state);
Supply *corridor_supplies(Arena *arena, const Board *board, int corridor);

/* Likewise, for all that an area sends and all that it receives: what that loses on certificates
 * against line_spot_gain, which holds only until they run out or a quota is met or missed. */
Supply *sent_certificate_supplies(Arena *arena, const Board *board, const AreaState *state);
Supply *received_certificate_supplies(Arena *arena, const Board *board, const AreaState *state);

/* Pretends that `give_mw` more is to be had for each unit of price above the posted one, and less
 * below it. Costs can only be read after this. */
void supply_soften(Supply *supply, double give_mw);

/* Posts the price of what is taken, so that what was only pretended costs more the next time. */
void supply_post(Supply *supply);

/* Adds what an hour would cost more at each of a line's rising levels, if the line now flows
 * `flow_mw` and takes `factor` for each MW. */
void supply_add_costs(const Supply *supply, double factor, double flow_mw, const double *levels_mw,
                      int count, double *hourly_costs);

#endif
