/* The sequences in [0, 1) that spread the first population and drive the random walk. */
#ifndef TGCD_IAOA_SEQUENCES_H
#define TGCD_IAOA_SEQUENCES_H

#include <stdint.h>

#include "base/arena.h"
#include "base/rng.h"

enum { SOBOL_BITS = 10, SOBOL_POINTS_MAX = 1 << SOBOL_BITS };

typedef struct {
    uint32_t directions[SOBOL_BITS];
    uint32_t shift;
} SobolAxis;

/* The value that follows `value` in the Circle map [57]. */
double circle_map_next(double value);

/* The axes of a Sobol sequence, each with a random digital shift. Unshifted, its second point is
 * the centre of the box whatever the seed. */
SobolAxis *sobol_new(Arena *arena, int dimension, Rng *rng);

/* One coordinate of point `index`, which is below SOBOL_POINTS_MAX. */
double sobol_coordinate(const SobolAxis *axis, int index);

/* Where a walk stands after `progress` (0 to 1) of its 64 steps, as a fraction of the span that it
 * covers [58-60]. The bits of `steps`, lowest first, say up (1) or down (0). */
double walk_position(uint64_t steps, double progress);

#endif
