/* Chooses one on/off plan for each unit, and the periods in which held lines change. */
#ifndef TGCD_GAME_PLANS_H
#define TGCD_GAME_PLANS_H

#include "central/neighbourhood.h"
#include "game/board.h"

typedef enum {
    REPLAN_LINES,
    REPLAN_UNITS, /* which also makes mixed plans whole */
    REPLAN_ALL,   /* lines, then units, also two at once */
} Replanning;

/* Changes the plans of held lines and of units, one at a time, wherever the areas' merit orders
 * show a saving. Returns the saving that it expects, in money. */
double board_replan(Board *board, Replanning how);

/* Takes over the plans of a result. */
void board_adopt(Board *board, const Result *result);

typedef struct {
    double share;    /* of an area's mixed kinds that one step decides; always at least one */
    double on_above; /* a unit that is on for more than this part of the mix is taken to be on */
} Deciding;

/* Decides each area's largest mixed units; false if none was left. */
bool board_decide_some(Board *board, Deciding how);

/* Lets every kind mix again. */
void board_undecide(Board *board);

typedef struct CloseCalls CloseCalls;

/* Notes the board's prices and mixes; NULL if the market is too large for a search to pay. */
CloseCalls *close_calls_note(Arena *arena, const Board *board);

/* Whether a proven gap this wide is worth Cbc's time; `doubts` may be NULL. */
bool close_calls_worth_a_search(const CloseCalls *close_calls, double gap);

/* Opens about `choice_count` of the result's most doubtful choices; returns true if that is all. */
bool close_calls_open(Arena *arena, const CloseCalls *close_calls, const Result *result,
                      int choice_count, Neighbourhood *neighbourhood);

#endif
