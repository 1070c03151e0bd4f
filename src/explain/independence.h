/* Tells, by sparse elimination, whether an indifference says anything that earlier ones did not. */
#ifndef TGCD_EXPLAIN_INDEPENDENCE_H
#define TGCD_EXPLAIN_INDEPENDENCE_H

#include "inquiry.h"

typedef struct Independence Independence;

/* A set of no indifferences. `turns` has for each unknown NOWHERE if it is settled; where the set
 * cannot fix all the others, it fixes those with the lowest turns. */
Independence *independence_new(Arena *arena, int unknown_count, const int *turns);

/* Adds the indifference, unless what it says of the open unknowns follows from the set. */
bool independence_admit(Independence *set, const Indifference *indifference);

/* Whether the set fixes an unknown, given those that it leaves free. */
bool independence_fixes(const Independence *set, int unknown);

/* Fills `moves` with how each unknown must move to keep the set true when a free one rises by 1. */
void independence_moves(const Independence *set, int free_unknown, double *moves);

#endif
