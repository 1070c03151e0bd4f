/* The least cost of one level a period, when each period's level is tied to the last by ramps. */
#ifndef TGCD_VERIFY_CHAIN_H
#define TGCD_VERIFY_CHAIN_H

#include <stddef.h>

#include "model/market.h"

typedef struct {
    double low_mw, high_mw;
    double up_mw, down_mw; /* the most that the level moves into this period; finite */
    double earning;        /* a MW of the level */
} Link;

typedef struct {
    double width_mw, slope;
} Piece;

/* A period at a level costs the steps up to that level, less its earnings. */
typedef struct {
    int period_count, step_count;
    const CostStep *steps; /* the last one has no end */
    Link links[PERIODS_MAX];
    Piece *workspace; /* chain_workspace_size() of them */
} Chain;

/* The pieces that a chain with this many steps may need. */
size_t chain_workspace_size(int step_count);

/* The exact minimum. Where rounding leaves a period just out of reach, its nearest level counts. */
double chain_minimum(const Chain *chain);

#endif
