/* The four moves of the Aquila optimiser [43-56]. docs/iaoa.md gives the forms used. */
#ifndef TGCD_IAOA_MOVES_H
#define TGCD_IAOA_MOVES_H

#include "iaoa/flock.h"

/* The mean that the first move [43] heads for. */
typedef enum {
    DIVE_TO_OWN_MEAN,   /* of the eagle's own coordinates, as Aquila is usually coded */
    DIVE_TO_FLOCK_MEAN, /* of the population, as [44] is printed */
} DiveTarget;

typedef struct Hunt Hunt;

/* Prepares a hunt of `iterations` iterations by a flock that has been placed. */
Hunt *hunt_new(Arena *arena, Flock *flock, int iterations, DiveTarget dive_target);

/* Each eagle tries one move. `iteration` counts from 1. */
void hunt_iterate(Hunt *hunt, int iteration);

#endif
