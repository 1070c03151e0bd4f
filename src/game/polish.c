#include "polish.h"

#include <math.h>

enum { SWAPS_MIN = 20 };

static bool can_afford(const Trial *trial, int closings)
{
    return trial->lane->work_max - trial->board->work >= closings * trial->closing_work;
}

bool can_afford_swaps(const Trial *trial)
{
    return can_afford(trial, SWAPS_MIN);
}

/* In periods; 1 if no line is held. */
static int longest_hold(const Board *board)
{
    int longest = 1;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        longest = (int)larger(longest, tie->limits.hold_periods);
    return longest;
}

static void relax_holds(Board *board, const Position *position)
{
    position_restore(board, position);
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (tie->asset != NULL)
            line_relax_hold(board, tie);
}

/* `base` is one of the trial's outcomes, and so follows the swaps that improve it. */
static void swap_plans(Trial *trial, Swaps *swaps, const Outcome *base)
{
    position_restore(trial->board, base->position);
    swaps_keep(swaps, base->cost);
    while (trial_goes_on(trial, trial->best) && swaps_choose(swaps)) {
        double before = base->cost;
        position_restore(trial->board, base->position);
        swaps_make(swaps);
        trial_settle_change(trial);
        if (isinf(trial->last.cost))
            break;
        if (base->cost != before)
            swaps_keep(swaps, base->cost);
        else
            swaps_reject(swaps, trial->last.cost);
    }
}

/* Held lines choose from their flows with holds relaxed. Then they choose again from that outcome,
 * whose prices show where a step still hurts. */
static void choose_holds_twice(Trial *trial)
{
    Board *board = trial->board;
    board_close(board, CLOSE_ROUGHLY);
    board_choose_holds(board, NULL);
    trial_settle(trial);
    if (isinf(trial->last.cost))
        return;
    Arena *arena = arena_new();
    board_choose_holds(board, board_all_areas(arena, board));
    arena_free(arena);
    trial_settle_change(trial);
}

/* Change periods are fitted to the units' plans, and would defeat a swap that needs other ones.
 * With none, swaps end in much the same plans from any start, so once in a search is enough. A
 * closing is then dearer, as a relaxed line has a stretch for every period. */
static void swap_with_holds_relaxed(Trial *trial, Swaps *swaps, const Outcome *base)
{
    int hold = longest_hold(trial->board);
    if (hold == 1 || !can_afford(trial, SWAPS_MIN * hold))
        return;
    Trial relaxed = trial_begin(trial->lane, trial->standing);
    relax_holds(trial->board, base->position);
    if (trial_settle(&relaxed)) {
        swap_plans(&relaxed, swaps, &relaxed.cheapest);
        position_restore(trial->board, relaxed.cheapest.position);
        choose_holds_twice(trial);
    }
    position_free(trial_end(&relaxed).position);
}

/* Even if the swaps have used up the work, as their plans may shed load until then. */
static void retime(Trial *trial, const Outcome *base)
{
    if (longest_hold(trial->board) == 1 ||
        !lane_falls_short(trial->lane, trial->standing, trial->best))
        return;
    relax_holds(trial->board, base->position);
    choose_holds_twice(trial);
}

static bool polish(Trial *trial, const Outcome *base)
{
    Lane *lane = trial->lane;
    if (base->position == NULL || !trial_goes_on(trial, trial->best) || !can_afford_swaps(trial))
        return false;
    position_restore(trial->board, base->position);
    Swaps *swaps =
        swaps_new(trial->board, lane->chooser.shortlists, base->cost, trial->standing->bound);
    if (!lane->has_swapped)
        swap_with_holds_relaxed(trial, swaps, base);
    lane->has_swapped = true;
    swap_plans(trial, swaps, base);
    swaps_free(swaps);
    retime(trial, base);
    return true;
}

bool polish_cheapest(Trial *trial)
{
    return polish(trial, &trial->cheapest);
}

void polish_best(Trial *trial)
{
    polish(trial, &trial->best);
}
