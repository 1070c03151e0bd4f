/* Asks a programme what it would cost if some columns had other upper limits. The basis is kept, so
 * an answer takes only the pivots that the change calls for. The owners' numbers stay as they are.
 */
#ifndef TGCD_CONVEX_PROBE_H
#define TGCD_CONVEX_PROBE_H

#include "convex/convex.h"

typedef struct Probe Probe;

/* A programme is built anew for it. The spec's passes are for all answers together. */
Probe *probe_begin(Convex *convex, PivotSpec spec);

/* Returns the passes that it took. */
double probe_end(Probe *probe);

/* The limit must be finite. */
void probe_limit(Probe *probe, int column, double high_mw);

/* Returns the least cost, less a constant of the probe's. It stops as soon as that is plainly above
 * `cost_max`, with some cost above that; with INFINITY if there is no solution, or no work left.
 * After INFINITY, it can only be restored or ended. */
double probe_solve(Probe *probe, double cost_max);

/* After a solution: where a column stands, and what each MW more of it would save. */
double probe_mw(const Probe *probe, int column);
double probe_gain(const Probe *probe, int column);

/* Saves a solution with its limits, and forgets those saved at a greater depth. Depths count from
 * 0, with none left out. */
void probe_save(Probe *probe, int depth);
void probe_restore(Probe *probe, int depth);

#endif
