/* Chooses one on/off plan for each unit, and the periods in which held lines change. */
#ifndef TGCD_GAME_PLANS_H
#define TGCD_GAME_PLANS_H

#include "base/rng.h"
#include "game/board.h"

/* After a closing: gives held lines the change periods that look cheapest, to those that have none
 * yet, and again to those with an end in one of the areas `again`, which may be NULL. False if no
 * line chooses. */
bool board_choose_holds(Board *board, const bool *again);

/* After a closing: for each area, whether it sheds load or trades freely with one that does. */
bool *areas_in_shortage(Arena *arena, const Board *board);

/* For each kind of unit, plans that lose little at the mix's prices. */
typedef struct Shortlists Shortlists;
Shortlists *shortlists_new(const Board *board);

/* Fills a board's shortlists from those of the board that it was copied from. */
void shortlists_adopt(Shortlists *shortlists, const Board *board, const Shortlists *others);

/* What an area's model takes on trust. Hoping for more finds leaner plans, which more often fail.
 */
typedef struct {
    double neighbours; /* the share that it gets of what they could give */
    double lasting; /* the share of a change of output that holds in the period before too, and so
                       leaves the ramp free for reserve */
} Hopes;

/* What the search in the areas' models goes by. */
typedef struct {
    Shortlists *shortlists;
    Rng rng;
    double effort; /* 1 is the default; the work grows in proportion */
    Hopes hopes;
} Chooser;

/* After a closing in mixed plans, these give every unit and held line one plan. The first searches
 * each area's model, with the lines' plans chosen before the units' or after. The second makes the
 * largest mixed units whole in turn, on wherever more than `on_above` of their mix is. */
void board_choose_by_model(Board *board, Chooser *chooser, bool holds_first);
void board_decide_by_size(Board *board, double on_above);

/* The same for units alone, quickly and unchecked. */
void board_guess_plans(Board *board);

/* After a closing in whole plans: changes those of the `areas` until the models expect to save more
 * than `wanted`, and returns what they expect, in money. If the closing `sheds` load, serving that
 * comes first. */
double board_improve_plans(Board *board, Chooser *chooser, const bool *areas, bool sheds,
                           double wanted);

/* After a closing in whole plans: makes the cheapest start, or longer run, that would spare load.
 * False if there is none. */
bool board_start_for_load(Board *board);

/* Whether there may be one; in doubt, there is. */
bool board_may_shed_for_a_start(const Board *board);

/* Changes of a few units' plans, each checked by a closing. The board must stand on the best
 * plans, which cost `cost`, and the mix `bound`. */
typedef struct Swaps Swaps;
Swaps *swaps_new(Board *board, const Shortlists *shortlists, double cost, double bound);
void swaps_free(Swaps *swaps);

/* Chooses the most promising change; false if none could save anything notable, or enough were
 * tried. */
bool swaps_choose(Swaps *swaps);

/* Makes it, on a board that stands on the best plans. */
void swaps_make(const Swaps *swaps);

/* These learn from the closing that the board stands on. The first also takes its plans as the best
 * from now on. */
void swaps_keep(Swaps *swaps, double cost);
void swaps_reject(Swaps *swaps, double cost);

/* Changes of one held line's change periods, each checked by a closing. */
typedef struct Shifts Shifts;
Shifts *shifts_new(Board *board);
void shifts_free(Shifts *shifts);

/* Takes the whole plans that the board has just closed as the best. */
void shifts_keep(Shifts *shifts);

/* On a board that stands on the best plans, makes the most promising change that was not tried yet.
 * False if none promises more than this, in money. */
bool shifts_make(Shifts *shifts, double promise_min);

/* Whether the holds are short and few enough to be searched by windows. */
bool windows_suit(const Board *board);

/* After a closing in whole plans that cost `cost`: changes all held lines' change periods together,
 * a few periods at a time. False if that saves nothing notable; the holds are then left relaxed. */
bool board_search_windows(Board *board, double cost);

/* Takes over the plans, outputs and change periods of a result. */
void board_adopt(Board *board, const Result *result);

/* Whether Cbc is worth its time on this market, at this proven gap. */
bool worth_asking_cbc(const Board *board, double gap, double effort);

/* Lets Cbc reconsider the closest calls of the board's plans. If it finds any below `cost`, the
 * board adopts them and this returns true. Raises `lower_bound` if Cbc had every choice open. */
bool board_ask_cbc(Board *board, const Shortlists *shortlists, double cost, double effort,
                   double *lower_bound);

#endif
