/* The decoder: shares one period's total among an area's sources of power, cheapest first. */
#ifndef TGCD_IAOA_GAME_MERIT_H
#define TGCD_IAOA_GAME_MERIT_H

#include "game/board.h"

/* A unit, an offer or a last resort. Purchases and spill are sources of negative power. */
typedef struct {
    Range mw;
    double *scheduled_mw; /* where its output is written, without its sign */
    double *loading;      /* for each security limit, per MW */
} Source;

/* A part of a source's output that has one price. */
typedef struct {
    Source *source;
    Range part;
    double price;
    double charged_price; /* with what security limits charge for its loading */
    double free_mw;       /* how much of it lies above the source's least output */
} Rung;

typedef struct {
    double mw, cost;
    double *loading_mw; /* for each security limit */
} Output;

typedef struct {
    int source_count, rung_count, limit_count;
    Source *sources;
    Rung *rungs;
    Output least; /* with every source at its least */
    double most_mw;
} Merit;

/* The green sources of a period, and all the others, among which the units come first and start
 * off. They write their outputs into `schedule`. */
Merit merit_of_green(const AreaState *state, int period, AreaResult *schedule);
Merit merit_of_others(const AreaState *state, const Board *board, int period, AreaResult *schedule);

/* Orders the rungs at the security limits' posted prices. */
void merit_rank(Merit *merit, const AreaState *state, int period);

/* Takes in a change of the sources' ranges. */
void merit_measure(Merit *merit);

/* Adds the cost and loading of giving `mw`, which is within the merit order's range, to `sum`. */
void merit_add(const Merit *merit, double mw, Output *sum);

/* Writes each source's output for that total. */
void merit_schedule(const Merit *merit, double mw);

/* The total at which the next rung costs more than `price` less `slope` for each MW given. */
double merit_mw_at(const Merit *merit, double price, double slope);

#endif
