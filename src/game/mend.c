#include "mend.h"

#include <math.h>

#include "polish.h"

/* Beyond this gap a last resort is in use, and refining is a repair that may take longer. */
static const double BROKEN_GAP = 0.02;
enum { REFINEMENTS_MAX = 3, REPAIRS_MAX = 8, RETIMINGS_MAX = 3 };
/* A model's change of plans is worth a closing if it promises this share of the gap. */
static const double WORTH_CLOSING = 0.03;

static bool is_far_off(const Trial *trial, Outcome outcome)
{
    return standing_gap(trial->standing, outcome) > larger(BROKEN_GAP, trial->standing->goal);
}

static bool is_broken(const Trial *trial, Outcome outcome)
{
    return outcome_sheds(outcome) || is_far_off(trial, outcome);
}

/* The areas whose plans and lines may change. Once the search has ended, those are only the ones
 * that could spare load: the next closing is then local, and costs a large market little. */
static const bool *areas_to_mend(Arena *arena, const Trial *trial)
{
    if (outcome_sheds(trial->last) && !trial_goes_on(trial, trial->last) &&
        !is_far_off(trial, trial->last))
        return areas_in_shortage(arena, trial->board);
    return board_all_areas(arena, trial->board);
}

/* Load that is shed may only need a held line to change at other times, which costs less than a
 * start. */
static void retime_for_load(Arena *arena, Trial *trial)
{
    for (int done = 0; done < RETIMINGS_MAX && outcome_sheds(trial->last); done++)
        if (!board_choose_holds(trial->board, areas_to_mend(arena, trial)) || !trial_settle(trial))
            return;
}

static int refinements_allowed(const Trial *trial)
{
    if (isinf(trial->last.cost) || !solving_has_time(trial->board->solving))
        return 0;
    if (outcome_sheds(trial->last))
        return REPAIRS_MAX;
    return is_broken(trial, trial->last) ||
                   (trial_goes_on(trial, trial->best) && !can_afford_swaps(trial))
               ? REFINEMENTS_MAX
               : 0;
}

/* Exact flows and prices show what the areas' models missed. */
static void refine(Arena *arena, Trial *trial)
{
    for (int done = 0; done < refinements_allowed(trial); done++) {
        Outcome before = trial->last;
        double notable = WORTH_CLOSING * (before.cost - trial->standing->bound);
        double needed = outcome_sheds(before) ? 0 : notable;
        if (board_improve_plans(trial->board, &trial->lane->chooser, areas_to_mend(arena, trial),
                                outcome_sheds(before), needed) <= needed)
            return;
        trial_settle(trial);
        before.cost -= notable;
        if (!outcome_is_better(trial->last, before) && !outcome_sheds(trial->last))
            return;
    }
}

static void start_for_load(Trial *trial)
{
    for (int done = 0; done < REPAIRS_MAX && outcome_sheds(trial->best); done++) {
        position_restore(trial->board, trial->best.position);
        if (!solving_has_time(trial->board->solving) || !board_start_for_load(trial->board) ||
            !trial_settle_change(trial))
            return;
    }
}

void mend_last(Trial *trial)
{
    Outcome before = trial->best;
    Arena *arena = arena_new();
    retime_for_load(arena, trial);
    refine(arena, trial);
    arena_free(arena);
    start_for_load(trial);
    if (outcome_is_better(trial->best, before))
        polish_best(trial);
}

/* They are mended apart from the best plans, which could outdo every step on their way. Whichever
 * win must not spare a start. */
void mend_cheapest(Trial *trial)
{
    if (!is_broken(trial, trial->cheapest))
        return;
    Trial apart = trial_begin(trial->lane, trial->standing);
    position_restore(trial->board, trial->cheapest.position);
    trial_settle(&apart);
    mend_last(&apart);
    trial_take_over(trial, &apart);
    start_for_load(trial);
}
