#include "trial.h"

#include <math.h>

double standing_gap(const Standing *standing, Outcome outcome)
{
    return gap_above(outcome.cost, larger(standing->bound, standing->proven));
}

bool lane_falls_short(const Lane *lane, const Standing *standing, Outcome outcome)
{
    return solving_has_time(lane->board->solving) &&
           !(standing_gap(standing, outcome) <= standing->goal);
}

bool lane_goes_on(const Lane *lane, const Standing *standing, Outcome outcome)
{
    return lane->board->work < lane->work_max && lane_falls_short(lane, standing, outcome);
}

Trial trial_begin(Lane *lane, const Standing *standing)
{
    return (Trial){standing, lane, lane->board, NO_OUTCOME, NO_OUTCOME, NO_OUTCOME, 0};
}

Outcome trial_end(Trial *trial)
{
    position_free(trial->cheapest.position);
    return trial->best;
}

void trial_take_over(Trial *trial, Trial *other)
{
    if (other->cheapest.cost < trial->cheapest.cost)
        outcome_keep(&trial->cheapest, other->cheapest);
    trial->best = outcome_better_of(trial->best, trial_end(other));
}

/* Returns whether the last outcome is the best. */
static bool keep_last(Trial *trial)
{
    bool is_cheapest = trial->last.cost < trial->cheapest.cost;
    bool is_best = outcome_is_better(trial->last, trial->best);
    Outcome saved = trial->last;
    saved.position = is_cheapest || is_best ? position_save(trial->board) : NULL;
    if (is_cheapest)
        outcome_keep(&trial->cheapest, saved);
    if (is_best)
        outcome_keep(&trial->best, saved);
    position_free(saved.position);
    return is_best;
}

static bool settle_against(Trial *trial, Outcome rival)
{
    Board *board = trial->board;
    const Standing *standing = trial->standing;
    solving_report(board->solving, "closing", board->round, standing_gap(standing, standing->best));
    double work = board->work;
    trial->last = outcome_close(board, rival, standing->bound);
    trial->closing_work = board->work - work;
    return keep_last(trial);
}

bool trial_settle(Trial *trial)
{
    return settle_against(trial, NO_OUTCOME);
}

bool trial_settle_change(Trial *trial)
{
    return settle_against(trial, trial->best);
}
