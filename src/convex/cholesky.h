/* Solves a symmetric, quasi-definite system that is sparse but fills in. */
#ifndef TGCD_CONVEX_CHOLESKY_H
#define TGCD_CONVEX_CHOLESKY_H

#include "base/arena.h"

typedef struct {
    double diagonal;
    double least_pivot; /* its pivot never comes nearer to 0 than this */
    double value;       /* the right side, and afterwards the solution */
} Unknown;

/* Off the diagonal, with a < b; each is given once, in the order of a. */
typedef struct {
    int a, b;
    double value;
} MatrixEntry;

void cholesky_solve(Arena *scratch, Unknown *unknowns, int size, const MatrixEntry *entries,
                    int entry_count);

#endif
