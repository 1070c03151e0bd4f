/* How far a feasible point can move. Most of a market's columns cannot, and the rest fall into
 * small blocks that share no row. */
#ifndef TGCD_CENTRAL_LEEWAY_H
#define TGCD_CENTRAL_LEEWAY_H

#include "programme.h"

/* Its columns are moves away from the point, so all zero is feasible. */
typedef struct Block {
    Programme moves;
    int *origins; /* for each of its columns, the one that it moves */
    struct Block *next;
} Block;

/* The blocks in which a column of this rank can move, while those of earlier ranks stay. */
Block *leeway_blocks(Arena *arena, const Programme *programme, const double *values, int rank);

#endif
