/* Solves one sparse, symmetric, quasi-definite system by Gaussian elimination.
 *
 * The systems here are close to forests and change shape at every Newton iteration, so ordering,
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

/* Systems that share unknowns are solved as their sum. Each reduces itself, in parallel, and hands
 * what is left to one `joint` system; once that is solved, each finishes, again in parallel. */

/* Says that `node` is the joint system's `joint_node`. */
void elimination_share(Elimination *system, int node, int joint_node);
void elimination_reduce(Elimination *system);
void elimination_hand_over(Elimination *system, Elimination *joint);
void elimination_finish(Elimination *system, const Elimination *joint);

#endif
