/* The least cost of one level a period, when each period's level is tied to the last by ramps. */
#ifndef TGCD_VERIFY_CHAIN_H
#define TGCD_VERIFY_CHAIN_H

#include "base/arena.h"
#include "curve.h"

/* One period. */
typedef struct {
    Range mw;
    double up_mw, down_mw; /* the most that the level moves into this period; finite */
    StepCost cost;
    double reserve_price; /* earned on what the level could still rise within the period */
} Link;

typedef struct {
    Curve curve; /* the least cost so far, by the latest level */
    Piece *spare[2];
} Chain;

/* A chain with room for a day of links that have at most this many steps. */
Chain chain_new(Arena *arena, int period_count, int step_count);

/* Starts afresh from a level. */
void chain_start(Chain *chain, double mw);

/* Adds a period. */
void chain_extend(Chain *chain, const Link *link);

/* The least cost if this period were added as the last. The chain stays as it is. */
double chain_minimum_with(const Chain *chain, const Link *link);

#endif
