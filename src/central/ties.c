/* Complementary slackness: any one optimum says which values, and which duals, are optimal too. */
#include "ties.h"

#include <math.h>

#include "least_squares.h"

static const double NOISE = 1e-6; /* ten times Clp's own tolerances */

double *least_values(Arena *arena, const Programme *programme, const Solution *optimum,
                     double deadline_s)
{
    Arena *scratch = arena_new();
    Programme face = *programme;
    face.columns = arena_copy(scratch, face.columns, face.column_count, sizeof(Column));
    face.rows = arena_copy(scratch, face.rows, face.row_count, sizeof(Row));
    const double *reduced_costs = programme_reduced_costs(scratch, programme, optimum->duals);
    for (int j = 0; j < face.column_count; j++) {
        if (fabs(reduced_costs[j]) > NOISE)
            programme_fix(&face, j, optimum->values[j]);
    }
    const double *sums = programme_row_sums(scratch, programme, optimum->values);
    for (int i = 0; i < face.row_count; i++) {
        if (fabs(optimum->duals[i]) > NOISE)
            face.rows[i].low = face.rows[i].high = sums[i];
    }
    double *values = arena_copy(arena, optimum->values, face.column_count, sizeof(double));
    move_to_least_squares(&face, deadline_s, values);
    arena_free(scratch);
    return values;
}

/* A column for each row, and a row for each column. A dual, or a reduced cost, may be above zero
 * only at a lower limit, and below zero only at an upper one. */
static Programme dual_face(Arena *arena, const Programme *programme, const double *values)
{
    Programme face = {.arena = arena};
    const double *sums = programme_row_sums(arena, programme, values);
    programme_add_columns(&face, "dual", programme->row_count, 0, 0);
    for (int i = 0; i < programme->row_count; i++) {
        const Row *row = &programme->rows[i];
        bool equation = row->low == row->high;
        face.columns[i].high = equation || sums[i] <= row->low + NOISE ? INFINITY : 0;
        face.columns[i].low = equation || sums[i] >= row->high - NOISE ? -INFINITY : 0;
        face.columns[i].tie = (TieBreak){row->price_rank, .size = 1};
    }
    for (int j = 0; j < programme->column_count; j++) {
        const Column *column = &programme->columns[j];
        programme_add_row(&face, "worth", j,
                          values[j] <= column->low + NOISE ? -INFINITY : column->cost,
                          values[j] >= column->high - NOISE ? INFINITY : column->cost);
    }
    for (int k = 0; k < programme->term_count; k++) {
        const Term *term = &programme->terms[k];
        programme_add_to_row(&face, term->column, term->factor, term->row);
    }
    return face;
}

double *least_duals(Arena *arena, const Programme *programme, const Solution *optimum,
                    double deadline_s)
{
    Arena *scratch = arena_new();
    Programme face = dual_face(scratch, programme, optimum->values);
    double *duals = arena_copy(arena, optimum->duals, programme->row_count, sizeof(double));
    move_to_least_squares(&face, deadline_s, duals);
    arena_free(scratch);
    return duals;
}
