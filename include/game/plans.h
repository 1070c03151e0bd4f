/* Chooses one on/off plan for each unit, and the periods in which held lines change. */
#ifndef TGCD_GAME_PLANS_H
#define TGCD_GAME_PLANS_H

#include <stdint.h>

#include "game/board.h"

/* Gives each held line the change periods of the schedule nearest to its flow; false if there are
 * none. */
bool board_choose_holds(Board *board);

/* For each kind of unit, plans that lose little at the hull prices. */
typedef struct Shortlists Shortlists;
Shortlists *shortlists_new(const Board *board);

/* What an area's model takes on trust. Hoping for more finds leaner plans, which more often fail.
 */
typedef struct {
    double neighbours; /* the share that it gets of what they could give */
    double lasting; /* the share of a change of output that holds in the period before too, and so
                       leaves the ramp free for reserve */
} Hopes;

typedef struct {
    uint64_t seed;
    double effort; /* 1 is the default search; the work grows in proportion */
    Hopes hopes;
    const bool *areas; /* those that choose */
    bool sheds;        /* the last closing shed load, and serving that comes before any saving */
} PlanSearch;

/* After a closing: gives every unit one plan, looking for the cheapest in a model of each area.
 * After one in mixed plans it also renews the shortlists. Returns what the models expect to save
 * against the plans as they were, rounded if they were mixed, in money. */
double board_choose_plans(Board *board, Shortlists *shortlists, PlanSearch search);

/* After a closing in mixed plans: makes each area's largest mixed units whole, on wherever more
 * than `on_above` of their mix is. False if none was left. */
bool board_decide_some(Board *board, double on_above);

/* Gives every unit the plan that most of its mix follows. */
void board_round_plans(Board *board);

/* Lets units mix again, and relaxes the holds. */
void board_reopen_plans(Board *board);

/* Takes over the plans, outputs and change periods of a result. */
void board_adopt(Board *board, const Result *result);

/* Whether Cbc is worth its time on this market, at this proven gap. */
bool worth_asking_cbc(const Board *board, double gap, double effort);

/* Lets Cbc reconsider the closest calls of `best`. If it finds cheaper plans, the
 * board adopts them and this returns true. Raises `lower_bound` if Cbc had every choice open. */
bool board_ask_cbc(Board *board, const Shortlists *shortlists, const Result *best, double effort,
                   double *lower_bound);

#endif
