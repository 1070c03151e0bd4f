/* The least net cost of a spell so far, by its latest output: convex and piecewise linear. */
#ifndef TGCD_COMMITMENT_SPELL_CURVE_H
#define TGCD_COMMITMENT_SPELL_CURVE_H

#include "unit_day.h"

typedef struct {
    double to_mw, slope;
} Piece;

typedef struct {
    double low_mw, cost_at_low;
    double best_before_mw; /* the output a period earlier, where the ramps let it be */
    int count;             /* none if there is only one output */
    Piece *pieces;
} SpellCurve;

/* The most pieces that one more period adds to a curve. */
static inline int curve_growth(const UnitModel *model)
{
    return model->step_count + 1;
}

/* The curve of a spell's first period, and of a later one. Output and reserve together stay under
 * `cap_mw`. The caller points `curve->pieces` at enough room. */
void curve_open(const UnitDay *day, int period, double cap_mw, SpellCurve *curve);
void curve_advance(const UnitDay *day, int period, double cap_mw, const SpellCurve *before,
                   SpellCurve *curve);

/* The curve's least cost, and the least output that has it. */
double curve_least(const SpellCurve *curve, double *mw);

/* Whether the two differ only by a constant, as they then do ever after. */
bool curves_parallel(const SpellCurve *a, const SpellCurve *b);

#endif
