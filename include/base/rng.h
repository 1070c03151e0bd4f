/* Seeded random numbers (SplitMix64): the same on every machine. Not for secrets. */
#ifndef TGCD_BASE_RNG_H
#define TGCD_BASE_RNG_H

#include <stdint.h>

/* Start one as `Rng rng = {seed}`. */
typedef struct {
    uint64_t state;
} Rng;

/* The next 64 random bits. */
static inline uint64_t rng_next(Rng *rng)
{
    uint64_t bits = rng->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* Uniform in [0, 1). */
static inline double rng_unit(Rng *rng)
{
    return (double)(rng_next(rng) >> 11) * 0x1p-53;
}

/* Uniform in [low, high). */
static inline double rng_between(Rng *rng, double low, double high)
{
    return low + (high - low) * rng_unit(rng);
}

/* Uniform among 0 to count - 1. */
static inline int rng_below(Rng *rng, int count)
{
    return (int)(rng_unit(rng) * count);
}

#endif
