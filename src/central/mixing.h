/* The market in mixed plans: units and held lines follow mixtures of schedules, and best responses
 * add to the schedules that they can mix (column generation). */
#ifndef TGCD_CENTRAL_MIXING_H
#define TGCD_CENTRAL_MIXING_H

#include "commitment/line_response.h"
#include "commitment/unit_response.h"
#include "formulation/formulation.h"

/* A run of an area's alike units. */
typedef struct {
    int first_unit, count;
    const UnitModel *model;
} AlikeUnits;

/* Units whose schedules are mixed as one. */
typedef struct {
    int area;
    int run_count;
    const AlikeUnits *runs;
    int shares_row;
} MixedUnits;

typedef struct {
    int line;
    const LineModel *model;
    int shares_row, flow_rows;
} MixedLine;

typedef struct {
    Formulation formulation;
    int grid_column_count;
    int units_count, line_count;
    MixedUnits *units;
    MixedLine *lines;
} Mixing;

/* The runs of an area's units; their number is returned in `count`. */
AlikeUnits *alike_units(Arena *arena, const Market *market, int area, int *count);

/* A programme that is feasible from the start. If `coarse`, each area's units are mixed as one,
 * which keeps it small but needs far more rounds to be exact. */
Mixing mixing_new(Arena *arena, const Market *market, const Result *result, bool coarse);

/* Adds the units' best responses to the prices of another formulation's duals. */
void mixing_add_responses(Mixing *mixing, const double *duals);

/* Adds the best responses that beat the present mixtures at these duals of its own, and returns
 * what all of those would gain together: 0 if it added none. */
double mixing_add_better_responses(Mixing *mixing, const double *duals);

#endif
