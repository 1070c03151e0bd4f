/* What the steps of one try at whole plans share. */
#ifndef TGCD_GAME_TRIAL_H
#define TGCD_GAME_TRIAL_H

#include "game/plans.h"
#include "outcome.h"
#include "proving.h"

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

typedef struct {
    Search *search;
    Board *board;
    Outcome last; /* the board's, without a position */
    Outcome best;
    Outcome cheapest;    /* however much it sheds */
    double closing_work; /* of the last */
} Trial;

Trial trial_begin(Search *search);

/* Returns its best outcome, whose position the caller frees. */
Outcome trial_end(Trial *trial);

/* Closes the board's plans, and returns whether they are the try's best so far. The second stops as
 * soon as they plainly are not. */
bool trial_settle(Trial *trial);
bool trial_settle_change(Trial *trial);

/* As trial_settle, once the game has been played on the plans. */
void trial_play_and_settle(Trial *trial);

#endif
