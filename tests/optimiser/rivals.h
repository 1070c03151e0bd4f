/* The algorithms that Table 3 compares the improved Aquila optimiser with. Each starts from a flock
 * placed at random and leaves its answer in flock->best. */
#ifndef TGCD_TESTS_OPTIMISER_RIVALS_H
#define TGCD_TESTS_OPTIMISER_RIVALS_H

#include "iaoa/flock.h"

typedef void Rival(Arena *arena, Flock *flock, int iterations);

void plain_aquila(Arena *arena, Flock *flock, int iterations);
void grey_wolf(Arena *arena, Flock *flock, int iterations);
void whale(Arena *arena, Flock *flock, int iterations);
void particle_swarm(Arena *arena, Flock *flock, int iterations);

/* The least objective that `rival` finds. */
double rival_minimise(Rival *rival, const SearchProblem *problem, int population, int iterations,
                      uint64_t seed);

#endif
