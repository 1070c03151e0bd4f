/* Solves one sparse, symmetric, quasi-definite system by Gaussian elimination.
 *
 * A step's systems are close to forests and change shape at every Newton iteration, so ordering,
 * factorising and solving in one pass over a graph beats a general sparse Cholesky. */
#ifndef TGCD_CONVEX_ELIMINATION_H
#define TGCD_CONVEX_ELIMINATION_H

#include "base/arena.h"

typedef struct Elimination Elimination;

/* A workspace; elimination_clear empties it for the next system. */
Elimination *elimination_new(Arena *arena);
void elimination_clear(Elimination *system);

/* Adds an unknown and returns its number. Its pivot never comes nearer to 0 than `diagonal`. */
int elimination_add_node(Elimination *system, double diagonal, double right_side);

/* Adds `value` to the matrix at (a, b) and, if that is another place, at (b, a). */
void elimination_add(Elimination *system, int a, int b, double value);

/* Solves the system, after which elimination_value gives each unknown. */
void elimination_solve(Elimination *system);
double elimination_value(const Elimination *system, int node);

#endif
