/* Removes the game's last imbalance and last regret. Posted prices and shares stay as they are. */
#ifndef TGCD_GAME_CLOSING_H
#define TGCD_GAME_CLOSING_H

#include "convex/probe.h"
#include "game/position.h"

/* In periods: a hold that ties so few together is cheap to pivot on, even while it is relaxed. */
enum { SHORT_HOLD_MAX = 2 };

/* Moves schedules and own prices to an exact equilibrium, and returns its cost in money; INFINITY
 * if it does not get there. */
double board_close(Board *board, Closure closure);

/* Plans beat it by costing less, or by spending less on last resorts. */
typedef struct {
    double cost, last_resorts_cost;
    double bound; /* about the least that any plans cost */
} Mark;

/* As CLOSE_WHOLE, but it ends once the plans plainly miss the mark. It then returns about what they
 * cost, which is more than that. */
double board_close_against(Board *board, Mark mark);

/* The part of that cost which is lost load, or last resorts that are dearer still. */
double board_last_resorts_cost(const Board *board);

/* After CLOSE_BRIEFLY: a board that stands where this one does, with its schedules in `result`. */
Board *board_copy(const Board *board, const Solving *solving, Result *result);

/* The same at any time, for a `position` of the board, which goes back there. */
Board *board_copy_at(Board *board, const Position *position, const Solving *solving,
                     Result *result);

/* After CLOSE_BRIEFLY: takes the other steps of CLOSE_RELAXED, and returns as board_close does. */
double board_close_further(Board *board);

/* As CLOSE_RELAXED after a change of the mix, but it ends at any step that `suffices`, and
 * soon in any case. That is told about what the mix costs then. */
typedef bool Suffices(void *context, double cost);
double board_close_until(Board *board, Suffices *suffices, void *context);

/* The programme of the board's whole plans, with nothing left out. Its work counts once it ends. */
Probe *board_probe_begin(Board *board, double passes_max);
void board_probe_end(Board *board, Probe *probe);

/* Closes the weakest line of each loop round which more than `least_mw` flows; false if none does.
 */
bool board_bar_loops(Board *board, double least_mw);

/* Reopens lines that would gain by trading, and whose loop carries no more than `least_mw` now. */
bool board_lift_idle_bars(Board *board, double least_mw);

/* After CLOSE_WHOLE: shares ties pro rata, and closes again until last resorts are last. */
double board_keep_rules(Board *board);

/* Just past the area's assets that take part. */
static inline Asset *assets_end(const AreaState *state, Closure closure)
{
    return state->assets + (closure == CLOSE_MIXED ? state->asset_count : state->kind_count);
}

/* The scale of the closing's programme. */
Scale board_scale(const Board *board);

/* A gain for one of the asset's members that is too small to act on. */
double asset_negligible_gain(const Board *board, const Asset *asset);

#endif
