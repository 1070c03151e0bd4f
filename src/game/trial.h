/* One try at whole plans: closes the market on them, and improves them while that pays. */
#ifndef TGCD_GAME_TRIAL_H
#define TGCD_GAME_TRIAL_H

#include "game/plans.h"
#include "game/position.h"
#include "proving.h"

/* With no position, nothing was found and all figures are INFINITY. */
typedef struct {
    double shed_mwh, last_resorts_cost, cost;
    Position *position;
    bool played; /* the game converged on these very plans, and the result has its report */
} Outcome;

extern const Outcome NO_OUTCOME;

/* What all tries share. */
typedef struct {
    Arena *arena; /* the result's */
    Board *board;
    HullPrices *hull;
    Proving *proving;
    Chooser chooser;
    double bound;    /* the cost in mixed plans; only an estimate until the hull is awaited */
    double proven;   /* the last that was heard of a higher bound; else -INFINITY */
    double goal;     /* the gap that will do */
    bool insists;    /* on the goal: no try is spared, and the proof aims at it too */
    double work_max; /* of the board; past it, plans are only repaired */
    int try_count;
    bool has_swapped;
    Outcome best; /* of the tries that have ended */
} Search;

/* The proven gap of this outcome. */
double search_gap(const Search *search, Outcome outcome);

/* Whether there is time and work left, and the outcome misses the goal. */
bool search_goes_on(const Search *search, Outcome outcome);

/* Tries the board's plans, and keeps the outcome if it is the best. Returns its cost. */
double search_try(Search *search);

#endif
