#include "retime.h"

#include <math.h>

#include "game/closing.h"

/* Against the gap: the promise that is worth a closing, and the saving that is worth more. */
static const double PROMISE_MIN = 0.1, FRUITFUL = 0.02;
enum { FRUITLESS_SHIFTS_MAX = 12 };

int longest_hold(const Board *board)
{
    int longest = 1;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        longest = (int)larger(longest, tie->limits.hold_periods);
    return longest;
}

void relax_holds(Board *board, const Position *position)
{
    position_restore(board, position);
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (tie->asset != NULL)
            line_relax_hold(board, tie);
}

static void refit_by_shifts(Trial *trial)
{
    const Outcome *base = &trial->cheapest;
    Shifts *shifts = shifts_new(trial->board);
    shifts_keep(shifts);
    int fruitless = 0;
    while (fruitless < FRUITLESS_SHIFTS_MAX &&
           lane_falls_short(trial->lane, trial->standing, trial->best)) {
        double before = base->cost, gap = before - trial->standing->bound;
        position_restore(trial->board, base->position);
        if (!shifts_make(shifts, PROMISE_MIN * larger(gap, 0)))
            break;
        trial_settle_change(trial);
        if (base->cost < before)
            shifts_keep(shifts);
        fruitless = base->cost < before - FRUITFUL * fabs(gap) ? 0 : fruitless + 1;
    }
    shifts_free(shifts);
}

static void refit_by_windows(Trial *trial)
{
    if (lane_falls_short(trial->lane, trial->standing, trial->best) &&
        board_search_windows(trial->board, trial->cheapest.cost))
        trial_settle_change(trial);
}

void refit_holds(Trial *trial)
{
    position_restore(trial->board, trial->cheapest.position);
    if (windows_suit(trial->board))
        refit_by_windows(trial);
    else
        refit_by_shifts(trial);
}

void retime(Trial *trial, const Position *position)
{
    Trial held = trial_begin(trial->lane, trial->standing);
    relax_holds(trial->board, position);
    board_close(trial->board, CLOSE_ROUGHLY);
    board_choose_holds(trial->board, NULL);
    if (trial_settle(&held))
        refit_holds(&held);
    trial_take_over(trial, &held);
}
