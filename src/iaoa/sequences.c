#include "iaoa/sequences.h"

#include <math.h>
#include <stdbool.h>

enum { WALK_STEPS = 64, WORD_BITS = 32 };

double circle_map_next(double value)
{
    return fmod(value + 0.2 - 0.5 / (2 * M_PI) * sin(2 * M_PI * value), 1);
}

/* A polynomial over GF(2) is a word whose bit k is the coefficient of x^k. */
static int degree_of(uint32_t polynomial)
{
    return WORD_BITS - 1 - __builtin_clz(polynomial);
}

/* True if the powers of x run through every non-zero remainder before they come back to 1. */
static bool is_primitive(uint32_t polynomial)
{
    uint32_t top = 1U << degree_of(polynomial);
    uint32_t power = 1;
    uint32_t order = 0;
    do {
        power <<= 1U;
        power ^= (power & top) ? polynomial : 0;
        order++;
    } while (power != 1);
    return order == top - 1;
}

/* From degree SOBOL_BITS on every direction number in use is a free one, so the search ends. */
static uint32_t next_primitive(uint32_t polynomial)
{
    while (degree_of(polynomial) < SOBOL_BITS) {
        polynomial += 2;
        if (is_primitive(polynomial))
            break;
    }
    return polynomial;
}

/* Sobol's recurrence for direction number `k`. */
static uint32_t derived_direction(const uint32_t *directions, int k, uint32_t polynomial)
{
    int degree = degree_of(polynomial);
    uint32_t direction = directions[k - degree] >> degree;
    for (int back = 1; back <= degree; back++)
        direction ^= (polynomial >> (degree - back) & 1U) ? directions[k - back] : 0;
    return direction;
}

/* The free direction numbers may be any odd ones; drawing them spares a table for each dimension.
 * The polynomial 1 stands for the first axis, which is the van der Corput sequence. */
static SobolAxis new_axis(uint32_t polynomial, Rng *rng)
{
    SobolAxis axis = {.shift = (uint32_t)rng_next(rng)};
    for (int k = 0; k < SOBOL_BITS; k++) {
        int place = WORD_BITS - 1 - k;
        if (polynomial == 1)
            axis.directions[k] = 1U << place;
        else if (k < degree_of(polynomial))
            axis.directions[k] = ((uint32_t)rng_next(rng) | 1U) << place;
        else
            axis.directions[k] = derived_direction(axis.directions, k, polynomial);
    }
    return axis;
}

SobolAxis *sobol_new(Arena *arena, int dimension, Rng *rng)
{
    SobolAxis *axes = ARENA_ARRAY(arena, SobolAxis, dimension);
    uint32_t polynomial = 1;
    for (int d = 0; d < dimension; d++) {
        axes[d] = new_axis(polynomial, rng);
        polynomial = next_primitive(polynomial);
    }
    return axes;
}

double sobol_coordinate(const SobolAxis *axis, int index)
{
    uint32_t bits = axis->shift;
    for (int k = 0; k < SOBOL_BITS; k++)
        bits ^= ((unsigned)index >> k & 1U) ? axis->directions[k] : 0;
    return bits * 0x1p-32;
}

double walk_position(uint64_t steps, double progress)
{
    int last_taken = (int)(progress * (WALK_STEPS - 1));
    int height = 0;
    int lowest = 0;
    int highest = 0;
    int reached = 0;
    for (int step = 0; step < WALK_STEPS; step++) {
        height += 2 * (int)(steps >> step & 1U) - 1;
        lowest = height < lowest ? height : lowest;
        highest = height > highest ? height : highest;
        reached = step == last_taken ? height : reached;
    }
    return (double)(reached - lowest) / (highest - lowest);
}
