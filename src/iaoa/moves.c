#include "iaoa/moves.h"

#include <math.h>

#include "base/numbers.h"

static const double LEVY_BETA = 1.5;
static const double LEVY_SIGMA = 0.6965745025576967; /* [47] to the power 1 / beta */
static const double SPIRAL_RADIUS = 10;
static const double SPIRAL_GROWTH = 0.00565;
static const double SPIRAL_TURN = 0.005;
static const double DESCENT_ALPHA = 0.1;
static const double DESCENT_DELTA = 0.1;

struct Hunt {
    Flock *flock;
    int iterations;
    DiveTarget dive_target;
    double *spiral;     /* y - x of [45] */
    double *flock_mean; /* [44] */
    double time_left;   /* 1 - t/T */
    double quality;     /* QF [54] */
    double motion;      /* G1 [55] */
};

Hunt *hunt_new(Arena *arena, Flock *flock, int iterations, DiveTarget dive_target)
{
    int dimension = flock->problem->dimension;
    Hunt *hunt = ARENA_ARRAY(arena, Hunt, 1);
    *hunt = (Hunt){.flock = flock,
                   .iterations = iterations,
                   .dive_target = dive_target,
                   .spiral = ARENA_ARRAY(arena, double, dimension),
                   .flock_mean = ARENA_ARRAY(arena, double, dimension)};
    for (int d = 0; d < dimension; d++) {
        double angle = 3 * M_PI / 2 - SPIRAL_TURN * (d + 1);
        hunt->spiral[d] = (SPIRAL_RADIUS + SPIRAL_GROWTH * (d + 1)) * (cos(angle) - sin(angle));
    }
    return hunt;
}

/* [46], with two normal numbers from one Box-Muller draw. */
static double levy_step(Rng *rng)
{
    double radius = sqrt(-2 * log(1 - rng_unit(rng)));
    double angle = 2 * M_PI * rng_unit(rng);
    double divisor = pow(fabs(radius * sin(angle)), 1 / LEVY_BETA);
    return divisor > 0 ? LEVY_SIGMA * radius * cos(angle) / divisor : 0;
}

/* Expanded exploration [43]. */
static void dive(const Hunt *hunt, const Eagle *eagle)
{
    Flock *flock = hunt->flock;
    int dimension = flock->problem->dimension;
    double own_mean = sum_of(eagle->point, dimension) / dimension;
    double pull = rng_unit(&flock->rng);
    for (int d = 0; d < dimension; d++) {
        double best = flock->best.point[d];
        double mean = hunt->dive_target == DIVE_TO_OWN_MEAN ? own_mean : hunt->flock_mean[d];
        flock->trial[d] = best * hunt->time_left + (mean - best) * pull;
    }
}

/* Narrowed exploration [45]. */
static void glide(const Hunt *hunt)
{
    Flock *flock = hunt->flock;
    const double *other = flock->eagles[rng_below(&flock->rng, flock->size)].point;
    double sweep = rng_unit(&flock->rng);
    for (int d = 0; d < flock->problem->dimension; d++)
        flock->trial[d] =
            flock->best.point[d] * levy_step(&flock->rng) + other[d] + hunt->spiral[d] * sweep;
}

/* Expanded exploitation [52]. */
static void descend(const Hunt *hunt)
{
    Flock *flock = hunt->flock;
    const SearchProblem *problem = flock->problem;
    double drop = rng_unit(&flock->rng);
    double fraction = rng_unit(&flock->rng);
    for (int d = 0; d < problem->dimension; d++) {
        double across = problem->low[d] + (problem->high[d] - problem->low[d]) * fraction;
        flock->trial[d] = (flock->best.point[d] - hunt->flock_mean[d]) * DESCENT_ALPHA - drop +
                          across * DESCENT_DELTA;
    }
}

/* Narrowed exploitation [53]. */
static void grab(const Hunt *hunt, const Eagle *eagle)
{
    Flock *flock = hunt->flock;
    double slope = 2 * hunt->time_left; /* G2 [56] */
    double recoil = hunt->motion * rng_unit(&flock->rng);
    double drift = hunt->motion * rng_unit(&flock->rng);
    for (int d = 0; d < flock->problem->dimension; d++)
        flock->trial[d] = hunt->quality * flock->best.point[d] - recoil * eagle->point[d] -
                          slope * levy_step(&flock->rng) + drift;
}

static void begin_iteration(Hunt *hunt, int iteration)
{
    Flock *flock = hunt->flock;
    double span = larger(hunt->iterations - 1, 1);
    hunt->time_left = 1 - (double)iteration / hunt->iterations;
    hunt->quality = pow(iteration, rng_between(&flock->rng, -1, 1) / (span * span));
    hunt->motion = rng_between(&flock->rng, -1, 1);
    for (int d = 0; d < flock->problem->dimension; d++) {
        double sum = 0;
        for (int i = 0; i < flock->size; i++)
            sum += flock->eagles[i].point[d];
        hunt->flock_mean[d] = sum / flock->size;
    }
}

void hunt_iterate(Hunt *hunt, int iteration)
{
    Flock *flock = hunt->flock;
    bool exploring = 3 * iteration <= 2 * hunt->iterations;
    begin_iteration(hunt, iteration);
    for (int i = 0; i < flock->size; i++) {
        Eagle *eagle = &flock->eagles[i];
        bool expanded = rng_unit(&flock->rng) < 0.5;
        if (exploring && expanded)
            dive(hunt, eagle);
        else if (exploring)
            glide(hunt);
        else if (expanded)
            descend(hunt);
        else
            grab(hunt, eagle);
        flock_try(flock, eagle);
    }
}
