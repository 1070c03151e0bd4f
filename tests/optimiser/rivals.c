#include "optimiser/rivals.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "iaoa/moves.h"

enum { LEADER_COUNT = 3 };

void plain_aquila(Arena *arena, Flock *flock, int iterations)
{
    Hunt *hunt = hunt_new(arena, flock, iterations, DIVE_TO_OWN_MEAN);
    for (int iteration = 1; iteration <= iterations; iteration++)
        hunt_iterate(hunt, iteration);
}

/* Wolves, whales and particles move whether or not the new point is better. */
static void move_regardless(Flock *flock, Eagle *member)
{
    member->fitness = (Fitness){INFINITY, INFINITY};
    flock_try(flock, member);
}

static Eagle copy_of(Arena *arena, const Flock *flock, const Eagle *member)
{
    return (Eagle){arena_copy(arena, member->point, flock->problem->dimension, sizeof(double)),
                   member->fitness};
}

static void rank_wolf(Arena *arena, const Flock *flock, const Eagle *wolf, Eagle *leaders)
{
    for (int rank = 0; rank < LEADER_COUNT; rank++) {
        if (fitness_better(wolf->fitness, leaders[rank].fitness)) {
            memmove(&leaders[rank + 1], &leaders[rank], (LEADER_COUNT - 1 - rank) * sizeof(Eagle));
            leaders[rank] = copy_of(arena, flock, wolf);
            return;
        }
    }
}

static void follow_leaders(Flock *flock, Eagle *wolf, const Eagle *leaders, double reach)
{
    for (int d = 0; d < flock->problem->dimension; d++) {
        flock->trial[d] = 0;
        for (int rank = 0; rank < LEADER_COUNT; rank++) {
            double leader = leaders[rank].point[d];
            double distance = fabs(rng_between(&flock->rng, 0, 2) * leader - wolf->point[d]);
            flock->trial[d] +=
                (leader - rng_between(&flock->rng, -reach, reach) * distance) / LEADER_COUNT;
        }
    }
    move_regardless(flock, wolf);
}

void grey_wolf(Arena *arena, Flock *flock, int iterations)
{
    Eagle leaders[LEADER_COUNT];
    for (int rank = 0; rank < LEADER_COUNT; rank++)
        leaders[rank] = (Eagle){flock->best.point, {INFINITY, INFINITY}};
    for (int iteration = 0; iteration < iterations; iteration++) {
        for (int i = 0; i < flock->size; i++)
            rank_wolf(arena, flock, &flock->eagles[i], leaders);
        for (int i = 0; i < flock->size; i++)
            follow_leaders(flock, &flock->eagles[i], leaders, 2 - 2.0 * iteration / iterations);
    }
}

static void encircle(Flock *flock, const Eagle *member, const double *prey, double reach)
{
    double stride = rng_between(&flock->rng, -reach, reach);
    double weight = rng_between(&flock->rng, 0, 2);
    const double *target =
        fabs(stride) < 1 ? prey : flock->eagles[rng_below(&flock->rng, flock->size)].point;
    for (int d = 0; d < flock->problem->dimension; d++)
        flock->trial[d] = target[d] - stride * fabs(weight * target[d] - member->point[d]);
}

static void spiral_in(Flock *flock, const Eagle *member, const double *prey)
{
    double turn = rng_between(&flock->rng, -1, 1);
    for (int d = 0; d < flock->problem->dimension; d++)
        flock->trial[d] =
            prey[d] + fabs(prey[d] - member->point[d]) * exp(turn) * cos(2 * M_PI * turn);
}

void whale(Arena *arena, Flock *flock, int iterations)
{
    for (int iteration = 0; iteration < iterations; iteration++) {
        const double *prey = copy_of(arena, flock, &flock->best).point;
        for (int i = 0; i < flock->size; i++) {
            if (rng_unit(&flock->rng) < 0.5)
                encircle(flock, &flock->eagles[i], prey, 2 - 2.0 * iteration / iterations);
            else
                spiral_in(flock, &flock->eagles[i], prey);
            move_regardless(flock, &flock->eagles[i]);
        }
    }
}

typedef struct {
    double *point, *velocity;
} Particle;

/* The eagle serves as the particle's memory of its own best point. */
static void fly(Flock *flock, Particle *particle, Eagle *own_best, double inertia)
{
    const SearchProblem *problem = flock->problem;
    for (int d = 0; d < problem->dimension; d++) {
        double at = particle->point[d];
        double limit = 0.1 * (problem->high[d] - problem->low[d]);
        double velocity = inertia * particle->velocity[d];
        velocity += rng_between(&flock->rng, 0, 2) * (own_best->point[d] - at);
        velocity += rng_between(&flock->rng, 0, 2) * (flock->best.point[d] - at);
        particle->velocity[d] = clamp(velocity, -limit, limit);
        flock->trial[d] = at + particle->velocity[d];
    }
    flock_try(flock, own_best);
    memcpy(particle->point, flock->trial, problem->dimension * sizeof(double));
}

void particle_swarm(Arena *arena, Flock *flock, int iterations)
{
    Particle *particles = ARENA_ARRAY(arena, Particle, flock->size);
    for (int i = 0; i < flock->size; i++)
        particles[i] = (Particle){copy_of(arena, flock, &flock->eagles[i]).point,
                                  ARENA_ARRAY(arena, double, flock->problem->dimension)};
    for (int iteration = 0; iteration < iterations; iteration++) {
        for (int i = 0; i < flock->size; i++)
            fly(flock, &particles[i], &flock->eagles[i], 0.9 - 0.7 * iteration / iterations);
    }
}

double rival_minimise(Rival *rival, const SearchProblem *problem, int population, int iterations,
                      uint64_t seed)
{
    Arena *arena = arena_new();
    Flock *flock = flock_new(arena, problem, population, seed);
    double *fractions = ARENA_ARRAY(arena, double, problem->dimension);
    for (int i = 0; i < population; i++) {
        for (int d = 0; d < problem->dimension; d++)
            fractions[d] = rng_unit(&flock->rng);
        flock_place(flock, &flock->eagles[i], fractions);
    }
    rival(arena, flock, iterations);
    double least = flock->best.fitness.objective;
    arena_free(arena);
    return least;
}
