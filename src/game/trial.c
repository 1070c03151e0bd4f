#include "trial.h"

#include <math.h>

#include "game/closing.h"
#include "game/rounds.h"

/* Beyond this gap a last resort is in use, and refining is a repair that may take longer. */
static const double BROKEN_GAP = 0.02;
enum { REFINEMENTS_MAX = 3, REPAIRS_MAX = 8, RETIMINGS_MAX = 3, SWAPS_MIN = 20 };
/* Plans on which the game takes longer usually need a last resort, and will not be kept. */
static const int TRY_ROUNDS_MAX = 80;
/* A model's change of plans is worth a closing if it promises this share of the gap. */
static const double WORTH_CLOSING = 0.03;
static const double SHED_MWH = 1e-4;

const Outcome NO_OUTCOME = {.shed_mwh = INFINITY, .last_resorts_cost = INFINITY, .cost = INFINITY};

typedef struct {
    Search *search;
    Board *board;
    Outcome last; /* the board's, without a position */
    Outcome best;
    double closing_work; /* of the last */
} Trial;

/* Load is not spared by serving it through a dearer last resort, such as a broken limit. */
static bool spares_load(Outcome one, Outcome other)
{
    return other.shed_mwh - one.shed_mwh > SHED_MWH + 1e-6 * one.shed_mwh &&
           one.last_resorts_cost < other.last_resorts_cost;
}

/* No saving makes up for load that other plans would spare. */
static bool outcome_is_better(Outcome outcome, Outcome than)
{
    return spares_load(outcome, than) || (outcome.cost < than.cost && !spares_load(than, outcome));
}

double search_gap(const Search *search, Outcome outcome)
{
    return gap_above(outcome.cost, larger(search->bound, search->proven));
}

bool search_goes_on(const Search *search, Outcome outcome)
{
    return solving_has_time(search->board->solving) && search->board->work < search->work_max &&
           !(search_gap(search, outcome) <= search->goal);
}

static bool sheds(Outcome outcome)
{
    return isfinite(outcome.cost) && outcome.shed_mwh > SHED_MWH;
}

static bool is_far_off(const Search *search, Outcome outcome)
{
    return search_gap(search, outcome) > larger(BROKEN_GAP, search->goal);
}

static bool is_broken(const Search *search, Outcome outcome)
{
    return sheds(outcome) || is_far_off(search, outcome);
}

static Outcome close_plans(Board *board, Mark mark)
{
    Outcome outcome = {.cost = board_close_against(board, mark)};
    if (isinf(outcome.cost))
        return NO_OUTCOME;
    outcome.last_resorts_cost = board_last_resorts_cost(board);
    for (int a = 0; a < board->market->area_count; a++)
        outcome.shed_mwh += sum_of(board->areas[a].schedule->lost_load_mw, board->period_count) *
                            board->market->period_hours;
    return outcome;
}

/* Closes the board's plans, unless they turn out to be worse than the `rival`. Returns whether they
 * are the try's best so far. */
static bool settle_against(Trial *trial, Outcome rival)
{
    Board *board = trial->board;
    Mark mark = {rival.cost, sheds(rival) ? rival.last_resorts_cost : -INFINITY,
                 trial->search->bound};
    solving_report(board->solving, "closing", board->round,
                   search_gap(trial->search, trial->search->best));
    double work = board->work;
    trial->last = close_plans(board, mark);
    trial->closing_work = board->work - work;
    proving_order(trial->search->proving,
                  smaller(trial->last.cost, smaller(trial->best.cost, trial->search->best.cost)),
                  smaller(board->work, trial->search->work_max));
    if (!outcome_is_better(trial->last, trial->best))
        return false;
    position_free(trial->best.position);
    trial->best = trial->last;
    trial->best.position = position_save(board);
    return true;
}

static bool settle(Trial *trial)
{
    return settle_against(trial, NO_OUTCOME);
}

static bool settle_change(Trial *trial)
{
    return settle_against(trial, trial->best);
}

/* A large market usually keeps its first plans, so the game is played on those at once. */
static void play_and_settle(Trial *trial)
{
    Board *board = trial->board;
    board_bar_loops(board, board_notable_mw(board));
    rounds_reopen(board, false);
    if (!rounds_play(board, STAGE_CHOSEN, TRY_ROUNDS_MAX, NAN))
        return;
    rounds_publish(trial->search->arena, board, board->result);
    trial->best.played = settle(trial) && board->report.converged;
}

/* The areas whose plans and lines may change. Once the search has ended, those are only the ones
 * that could spare load: the next closing is then local, and costs a large market little. */
static const bool *areas_to_mend(Arena *arena, const Trial *trial)
{
    const Search *search = trial->search;
    if (sheds(trial->last) && !search_goes_on(search, trial->last) &&
        !is_far_off(search, trial->last))
        return areas_in_shortage(arena, trial->board);
    return board_all_areas(arena, trial->board);
}

/* Load that is shed may only need a held line to change at other times, which costs less than a
 * start. */
static void retime_for_load(Arena *arena, Trial *trial)
{
    for (int done = 0; done < RETIMINGS_MAX && sheds(trial->last); done++)
        if (board_choose_holds(trial->board, areas_to_mend(arena, trial)))
            settle(trial);
}

/* A swap mends one place for each closing, and the models all areas at once but less surely. */
static bool can_afford_swaps(const Trial *trial)
{
    return trial->search->work_max - trial->board->work >= SWAPS_MIN * trial->closing_work;
}

static int refinements_allowed(const Trial *trial)
{
    const Search *search = trial->search;
    if (isinf(trial->last.cost) || !solving_has_time(trial->board->solving))
        return 0;
    if (sheds(trial->last))
        return REPAIRS_MAX;
    return is_broken(search, trial->last) ||
                   (search_goes_on(search, trial->best) && !can_afford_swaps(trial))
               ? REFINEMENTS_MAX
               : 0;
}

/* Exact flows and prices show what the areas' models missed. */
static void refine(Arena *arena, Trial *trial)
{
    Search *search = trial->search;
    for (int done = 0; done < refinements_allowed(trial); done++) {
        Outcome before = trial->last;
        double notable = WORTH_CLOSING * (before.cost - search->bound);
        double needed = sheds(before) ? 0 : notable;
        if (board_improve_plans(trial->board, &search->chooser, areas_to_mend(arena, trial),
                                sheds(before), needed) <= needed)
            return;
        settle(trial);
        before.cost -= notable;
        if (!outcome_is_better(trial->last, before) && !sheds(trial->last))
            return;
    }
}

static void swap_plans(Trial *trial)
{
    Search *search = trial->search;
    position_restore(trial->board, trial->best.position);
    Swaps *swaps =
        swaps_new(trial->board, search->chooser.shortlists, trial->best.cost, search->bound);
    while (search_goes_on(search, trial->best) && swaps_choose(swaps)) {
        position_restore(trial->board, trial->best.position);
        swaps_make(swaps);
        bool kept = settle_change(trial);
        if (isinf(trial->last.cost))
            break;
        swaps_learn(swaps, trial->last.cost, kept);
    }
    swaps_free(swaps);
}

static bool has_held_line(const Board *board)
{
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (tie->asset != NULL)
            return true;
    return false;
}

/* Held lines choose afresh from their flows with no hold. Then they choose again from the better
 * outcome, whose prices show where a step still hurts. */
static void retime(Trial *trial)
{
    Board *board = trial->board;
    if (!search_goes_on(trial->search, trial->best) || !has_held_line(board))
        return;
    position_restore(board, trial->best.position);
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (tie->asset != NULL)
            line_relax_hold(board, tie);
    board_close(board, CLOSE_ROUGHLY);
    board_choose_holds(board, NULL);
    if (!settle_change(trial)) {
        position_restore(board, trial->best.position);
        board_close(board, CLOSE_WHOLE);
    }
    Arena *arena = arena_new();
    board_choose_holds(board, board_all_areas(arena, board));
    arena_free(arena);
    settle_change(trial);
}

/* Small changes to the try's best plans, each checked by a closing. False if none is made. */
static bool polish(Trial *trial)
{
    if (trial->best.position == NULL || !search_goes_on(trial->search, trial->best) ||
        !can_afford_swaps(trial))
        return false;
    trial->search->has_swapped = true;
    swap_plans(trial);
    retime(trial);
    return true;
}

static void start_for_load(Trial *trial)
{
    for (int done = 0; done < REPAIRS_MAX && sheds(trial->best); done++) {
        position_restore(trial->board, trial->best.position);
        if (!solving_has_time(trial->board->solving) || !board_start_for_load(trial->board) ||
            !settle_change(trial))
            return;
    }
}

/* Large changes to the plans last closed, where small ones are too dear or were not enough. */
static void mend(Trial *trial)
{
    Outcome before = trial->best;
    Arena *arena = arena_new();
    retime_for_load(arena, trial);
    refine(arena, trial);
    arena_free(arena);
    start_for_load(trial);
    if (outcome_is_better(trial->best, before))
        polish(trial);
}

double search_try(Search *search)
{
    Trial trial = {search, search->board, NO_OUTCOME, NO_OUTCOME, 0};
    if (search->best.position == NULL)
        play_and_settle(&trial);
    else
        settle(&trial);
    if (!polish(&trial)) {
        mend(&trial);
    } else if (is_broken(search, trial.best)) {
        position_restore(trial.board, trial.best.position);
        settle(&trial);
        mend(&trial);
    }
    search->try_count++;
    bool better = outcome_is_better(trial.best, search->best);
    position_free(better ? search->best.position : trial.best.position);
    search->best = better ? trial.best : search->best;
    return trial.best.cost;
}
