/* How a factor is stored. */
#ifndef TGCD_CONVEX_PANELS_H
#define TGCD_CONVEX_PANELS_H

#include "cholesky.h"

/* Columns with one pattern below their diagonal, stored as a dense panel, column by column. */
typedef struct {
    int first, width;
    int height; /* its own columns' rows included */
    int *rows;
    double *values;
} Panel;

typedef struct {
    int size, panel_count;
    int *place_of; /* each unknown's turn in the elimination */
    int *panel_of; /* by turn */
    Panel *panels;
    double *values; /* the matrix's lower half, and then its factor */
    size_t value_count;
    int *spots, *next_row, *next_panel, *first_waiting;
} Cholesky;

enum { PANEL_WIDTH_MAX = 32, LANES = 8 };

/* Orders the unknowns, lays out the factor, and puts the entries into it. */
Cholesky *panels_new(Arena *arena, int size, const MatrixEntry *entries, int entry_count);

#endif
