/* The inverse of a basis, as a product of one sparse factor for each column that has joined it.
 * A product with it costs only as much as the factors that it meets. */
#ifndef TGCD_CONVEX_INVERSE_H
#define TGCD_CONVEX_INVERSE_H

#include "sparse.h"

typedef struct Inverse Inverse;

/* Both give the identity. */
Inverse *inverse_new(Arena *arena, int row_count);
void inverse_clear(Inverse *inverse);

/* Turns a column into the sum of the basis' columns that it equals, each counted at its row. */
void inverse_express(Inverse *inverse, Sparse *column);

/* The column that is expressed in `sum` replaces the basis' column at `row`. */
void inverse_replace(Inverse *inverse, int row, const Sparse *sum);

/* Turns what the basis' columns should earn, each at its row, into the rows' prices. */
void inverse_price(Inverse *inverse, Sparse *earnings);

/* What it takes to undo later replacements, but not a clearing. `mark` is reused unless it is NULL.
 */
typedef struct InverseMark InverseMark;
InverseMark *inverse_mark(const Inverse *inverse, InverseMark *mark);
void inverse_rewind(Inverse *inverse, const InverseMark *mark);

/* How many numbers it holds; and how many its products have visited, which measures their work. */
int inverse_size(const Inverse *inverse);
long inverse_visits(const Inverse *inverse);

#endif
