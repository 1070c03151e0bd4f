/* The parts of one step of the closing. */
#ifndef TGCD_GAME_CLOSING_STEPS_H
#define TGCD_GAME_CLOSING_STEPS_H

#include "game/closing.h"

/* The scale, against the typical price and an area's size. */
static const double SCALE_SHARE = 0.01;

static inline bool asset_mixes(const Asset *asset, Closure closure)
{
    return asset->has_choice && closure != CLOSE_WHOLE && !asset->decided;
}

/* Takes a line over from the rounds, and adds it to the programme after its areas and corridors. */
void line_enter_closing(const Board *board, LineState *tie, Closure closure);
void line_add(const Board *board, LineState *tie, Closure closure);

/* Takes that programme's answer. */
void line_read(LineState *tie, Closure closure);

/* Joins groups that have one plan, and drops empty ones: at once, or after some steps. */
void asset_tidy_groups(Asset *asset, bool keep_idle);

/* Adds the asset's best response as an empty group, if it is new, and then sets `proposed`. Returns
 * what the asset would gain by it. */
double asset_propose(const Board *board, Asset *asset, const Quote *quote, bool *proposed);

/* After CLOSE_WHOLE: closes once more with every ramp in play that sharing ties could break. */
bool board_close_with_all_ramps(Board *board);

/* The cost in money, where the last programme left the board. */
double board_cost(const Board *board);

/* The same, with what the rows still lack at their prices: a better guess before they are met. */
double board_balanced_cost(const Board *board);

/* Builds the whole market's programme in board->closing, and takes its answer. */
void market_add(Board *board, Closure closure);
void market_read(Board *board, Closure closure);

#endif
