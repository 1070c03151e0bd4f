#include "trial.h"

#include <math.h>

#include "game/rounds.h"

/* Plans on which the game takes longer usually need a last resort, and will not be kept. */
static const int TRY_ROUNDS_MAX = 80;

double search_gap(const Search *search, Outcome outcome)
{
    return gap_above(outcome.cost, larger(search->bound, search->proven));
}

bool search_goes_on(const Search *search, Outcome outcome)
{
    return solving_has_time(search->board->solving) && search->board->work < search->work_max &&
           !(search_gap(search, outcome) <= search->goal);
}

Trial trial_begin(Search *search)
{
    return (Trial){search, search->board, NO_OUTCOME, NO_OUTCOME, NO_OUTCOME, 0};
}

Outcome trial_end(Trial *trial)
{
    position_free(trial->cheapest.position);
    return trial->best;
}

static bool settle_against(Trial *trial, Outcome rival)
{
    Board *board = trial->board;
    Search *search = trial->search;
    solving_report(board->solving, "closing", board->round, search_gap(search, search->best));
    double work = board->work;
    trial->last = outcome_close(board, rival, search->bound);
    trial->closing_work = board->work - work;
    proving_order(search->proving,
                  smaller(trial->last.cost, smaller(trial->best.cost, search->best.cost)),
                  smaller(board->work, search->work_max));
    if (trial->last.cost < trial->cheapest.cost)
        outcome_keep(&trial->cheapest, trial->last, board);
    if (!outcome_is_better(trial->last, trial->best))
        return false;
    outcome_keep(&trial->best, trial->last, board);
    return true;
}

bool trial_settle(Trial *trial)
{
    return settle_against(trial, NO_OUTCOME);
}

bool trial_settle_change(Trial *trial)
{
    return settle_against(trial, trial->best);
}

void trial_play_and_settle(Trial *trial)
{
    Board *board = trial->board;
    board_bar_loops(board, board_notable_mw(board));
    rounds_reopen(board, false);
    if (!rounds_play(board, STAGE_CHOSEN, TRY_ROUNDS_MAX, NAN))
        return;
    rounds_publish(trial->search->arena, board, board->result);
    trial->best.played = trial_settle(trial) && board->report.converged;
}
