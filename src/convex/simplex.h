/* One run of the dual simplex method. */
#ifndef TGCD_CONVEX_SIMPLEX_H
#define TGCD_CONVEX_SIMPLEX_H

#include "basis.h"

typedef struct {
    Basis basis;
    PivotSpec spec;
    double *first_mw; /* for each column */
    int *listed;      /* room for all columns */
    int *fenced, fenced_count;
} Simplex;

/* Seals the programme, and takes a basis from its owners' numbers. The run ends when the
 * programme's scratch arena is cleared. */
Simplex simplex_begin(Convex *convex, PivotSpec spec);

/* Makes the inverse anew, which pivots have made dense. */
void simplex_seat_afresh(Simplex *simplex);

/* Its work so far, as PivotOutcome counts it. */
double simplex_passes(const Simplex *simplex);

#endif
