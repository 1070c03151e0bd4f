/* What the steps of one try at whole plans share. */
#ifndef TGCD_GAME_TRIAL_H
#define TGCD_GAME_TRIAL_H

#include "game/plans.h"
#include "outcome.h"

/* How the search stands. It does not change while a try runs. */
typedef struct {
    double bound;  /* the cost in mixed plans; only an estimate until the hull is awaited */
    double proven; /* the last that was heard of a higher bound; else -INFINITY */
    double goal;   /* the gap that will do */
    Outcome best;  /* of the tries that have ended */
} Standing;

/* The proven gap of this outcome. */
double standing_gap(const Standing *standing, Outcome outcome);

/* A board on which tries follow one another. */
typedef struct {
    Board *board;
    Position *mix; /* where each begins */
    Chooser chooser;
    double work_max; /* of the board; past it, plans are only repaired */
    bool has_swapped;
    double relaxed_cost; /* the least that swaps reached with holds relaxed; else INFINITY */
} Lane;

/* Whether there is time left, and the outcome misses the goal. The second also needs work left. */
bool lane_falls_short(const Lane *lane, const Standing *standing, Outcome outcome);
bool lane_goes_on(const Lane *lane, const Standing *standing, Outcome outcome);

typedef struct {
    const Standing *standing;
    Lane *lane;
    Board *board; /* the lane's */
    Outcome last; /* the board's, without a position */
    Outcome best;
    Outcome cheapest;    /* however much it sheds */
    double closing_work; /* of the last */
} Trial;

Trial trial_begin(Lane *lane, const Standing *standing);

/* Returns its best outcome, whose position the caller frees. */
Outcome trial_end(Trial *trial);

/* Ends the `other` trial of the same lane, and keeps those of its outcomes that beat this one's. */
void trial_take_over(Trial *trial, Trial *other);

static inline bool trial_goes_on(const Trial *trial, Outcome outcome)
{
    return lane_goes_on(trial->lane, trial->standing, outcome);
}

/* Closes the board's plans, and returns whether they are the try's best so far. The second stops as
 * soon as they plainly are not. */
bool trial_settle(Trial *trial);
bool trial_settle_change(Trial *trial);

#endif
