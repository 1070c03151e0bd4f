/* A try chooses plans from a mix, plays them out, and refines them while that pays. Tries differ in
 * their random numbers, and the cheapest outcome is kept. Work is counted, never timed. */
#include "search.h"

#include <math.h>
#include <string.h>

#include "base/rng.h"
#include "game/closing.h"
#include "game/plans.h"
#include "game/rounds.h"

/* The proven gap at which the search ends, unless another is asked for. */
static const double DEFAULT_GAP = 1.8e-4;
/* Small markets get more tries, as theirs are quick and luck counts for more in them. */
static const int TRIES_MAX = 4;
static const double UNIT_PERIODS_TRIED = 20000;
/* A gap that was asked for buys this many more levels of effort, each twice the last. */
enum { LEVELS_ASKED = 5 };
static const int REFINEMENTS_MAX = 4;
enum { REPAIRS_MAX = 8 };
/* Plans on which the game takes longer usually need a last resort, and will not be kept. */
static const int TRY_ROUNDS_MAX = 80;
enum { LAST_ROUNDS_MAX = 500 };
/* A change of plans is worth playing out if it promises this share of the gap. */
static const double WORTH_PLAYING = 0.03;
static const double SHED_MWH = 1e-4;

typedef struct {
    double shed_mwh, cost;
} Outcome;

typedef struct {
    Arena *arena; /* the result's */
    Board *board;
    Shortlists *shortlists;
    Rng rng;
    double bound, goal, effort;
    Result *best; /* its plans and flows */
    Outcome best_outcome;
    bool best_on_board;
    const char *failure;
} Search;

static const Outcome NO_OUTCOME = {INFINITY, INFINITY};

/* No saving makes up for load that other plans would serve. */
static bool is_better(Outcome outcome, Outcome than)
{
    double slack_mwh = SHED_MWH + 1e-6 * smaller(outcome.shed_mwh, than.shed_mwh);
    return fabs(outcome.shed_mwh - than.shed_mwh) > slack_mwh ? outcome.shed_mwh < than.shed_mwh
                                                              : outcome.cost < than.cost;
}

static double gap_of(const Search *search)
{
    double cost = search->best_outcome.cost;
    return isfinite(cost) ? larger(cost - search->bound, 0) / larger(fabs(cost), 1) : NAN;
}

static bool goes_on(const Search *search)
{
    return solving_has_time(search->board->solving) && !(gap_of(search) <= search->goal);
}

static void keep(Search *search, Outcome outcome)
{
    Board *board = search->board;
    search->best_outcome = outcome;
    search->best->cost = outcome.cost;
    board_write_units(board, search->best);
    for (int l = 0; l < board->market->line_count; l++)
        memcpy(search->best->lines[l].flow_mw, board->lines[l].flow_mw,
               board->period_count * sizeof(double));
    rounds_publish(search->arena, board, board->result);
}

/* Plays the board's plans to an exact equilibrium, and keeps that if it is the best so far. */
static Outcome settle(Search *search)
{
    Board *board = search->board;
    search->best_on_board = false;
    rounds_reopen(board, board->closure == CLOSE_WHOLE);
    if (!rounds_play(board, STAGE_CHOSEN, TRY_ROUNDS_MAX, gap_of(search)))
        return NO_OUTCOME;
    solving_report(board->solving, "closing", board->round, gap_of(search));
    Outcome outcome = {0, board_close(board, CLOSE_WHOLE)};
    if (isinf(outcome.cost)) {
        search->failure = "the game's outcome could not be closed";
        return NO_OUTCOME;
    }
    for (int a = 0; a < board->market->area_count; a++)
        outcome.shed_mwh += sum_of(board->areas[a].schedule->lost_load_mw, board->period_count) *
                            board->market->period_hours;
    if (is_better(outcome, search->best_outcome)) {
        keep(search, outcome);
        search->best_on_board = true;
    }
    return outcome;
}

/* Neighbours that chose at once would each count on the other. So areas choose in waves, in which
 * no two are neighbours. Fills `wave` from the areas that are not `done`, and returns whether any
 * is. */
static bool draw_wave(Search *search, bool *done, bool *wave)
{
    const Board *board = search->board;
    int count = board->market->area_count, first = rng_below(&search->rng, count);
    bool any = false;
    memset(wave, 0, count * sizeof *wave);
    for (int i = 0; i < count; i++) {
        int a = (first + i) % count;
        const AreaAccount *account = board->areas[a].account;
        bool joins = !done[a] && board->areas[a].kind_count > 0;
        for (int k = 0; k < account->inbound_count; k++)
            joins &= !wave[board->lines[account->inbound[k]].line->from];
        for (int k = 0; k < account->outbound_count; k++)
            joins &= !wave[board->lines[account->outbound[k]].line->to];
        any |= wave[a] = joins;
        done[a] |= joins;
    }
    return any;
}

static double choose(Search *search, const bool *wave, bool sheds)
{
    solving_report(search->board->solving, "commitment", search->board->round, gap_of(search));
    PlanSearch how = {rng_next(&search->rng), search->effort, 0.7, wave, sheds};
    double saving = board_choose_plans(search->board, search->shortlists, how);
    return saving;
}

/* After each wave the areas that still mix make up for it. */
static void choose_from_mix(Search *search, bool *done, bool *wave, bool holds_first)
{
    Board *board = search->board;
    bool stale = holds_first && board_choose_holds(board);
    for (int w = 0; draw_wave(search, done, wave); w++) {
        if (stale) {
            board_close(board, CLOSE_ROUGHLY);
        }
        for (int a = 0; w + 1 >= 3 && a < board->market->area_count; a++) {
            wave[a] |= !done[a];
            done[a] = true;
        }
        choose(search, wave, false);
        stale = true;
    }
    if (!holds_first && board->market->line_count > 0) {
        board_close(board, CLOSE_ROUGHLY);
        board_choose_holds(board);
    }
}

/* Exact flows and prices show what the models missed. */
static void refine(Search *search, Outcome outcome, bool *done, bool *wave)
{
    int count = search->board->market->area_count;
    for (int played = 0; isfinite(outcome.cost) && solving_has_time(search->board->solving);
         played++) {
        bool sheds = outcome.shed_mwh > SHED_MWH;
        if (played >= (sheds || outcome.cost - search->bound > 0.02 * fabs(search->bound)
                           ? REPAIRS_MAX
                           : REFINEMENTS_MAX) ||
            (!sheds && !goes_on(search)))
            return;
        double needed = sheds ? 0
                              : outcome.cost - search->best_outcome.cost +
                                    WORTH_PLAYING * (outcome.cost - search->bound);
        double saving = 0;
        memset(done, 0, count * sizeof *done);
        while (saving <= needed && draw_wave(search, done, wave))
            saving += choose(search, wave, sheds);
        search->best_on_board &= saving == 0;
        if (saving <= needed)
            return;
        Outcome before = outcome;
        outcome = settle(search);
        if (!is_better(outcome, before) && outcome.shed_mwh <= SHED_MWH)
            return;
    }
}

static void try_plans(Search *search, int number)
{
    Board *board = search->board;
    Arena *scratch = arena_new();
    bool *done = ARENA_ARRAY(scratch, bool, board->market->area_count);
    bool *wave = ARENA_ARRAY(scratch, bool, board->market->area_count);
    if (number > 0) {
        board_reopen_plans(board);
        board_close(board, CLOSE_ROUGHLY);
    }
    choose_from_mix(search, done, wave, ((int)5 >> (number % 4)) & 1);
    refine(search, settle(search), done, wave);
    arena_free(scratch);
}

static int count_tries(const Market *market)
{
    double unit_periods = market->period_count;
    for (int a = 0; a < market->area_count; a++)
        unit_periods += market->areas[a].unit_count * market->period_count;
    return (int)clamp(UNIT_PERIODS_TRIED / unit_periods, 1, TRIES_MAX);
}

/* With few and large units, prices say too little about plans. Cbc only proposes them: the game
 * still finds the trade and the prices. */
static void ask_cbc(Search *search)
{
    Board *board = search->board;
    if (!goes_on(search) || !worth_asking_cbc(board, gap_of(search), search->effort))
        return;
    solving_report(board->solving, "commitment", board->round, gap_of(search));
    if (board_ask_cbc(board, search->shortlists, search->best, search->effort,
                      &board->result->lower_bound))
        settle(search);
    search->bound = larger(search->bound, board->result->lower_bound);
}

/* A game that had not converged on the best plans is played on from their closing. */
static bool end_on_best(Search *search)
{
    Board *board = search->board;
    if (!search->best_on_board) {
        board_adopt(board, search->best);
        if (isinf(board_close(board, CLOSE_WHOLE)))
            return false;
    }
    if (board->result->game.converged)
        return true;
    rounds_note_opening(board);
    rounds_reopen(board, false);
    rounds_play(board, STAGE_CHOSEN, LAST_ROUNDS_MAX, gap_of(search));
    rounds_publish(search->arena, board, board->result);
    return isfinite(board_close(board, CLOSE_WHOLE));
}

static Result *new_best(const Board *board)
{
    Result *best = result_new(board->arena, board->market);
    best->contracts = board->result->contracts;
    for (int l = 0; l < board->market->line_count; l++)
        best->lines[l].contract_mw = board->result->lines[l].contract_mw;
    return best;
}

const char *search_plans(Arena *arena, Board *board, double bound)
{
    double asked = board->solving->gap;
    Search search = {arena,
                     board,
                     shortlists_new(board),
                     {(uint64_t)1},
                     bound,
                     asked > 0 ? asked : DEFAULT_GAP,
                     1,
                     new_best(board),
                     NO_OUTCOME,
                     .failure = "the game ran out of time"};
    rounds_note_opening(board);
    for (int level = 0, number = 0;
         level <= (asked > 0 ? LEVELS_ASKED : 0) && (number == 0 || goes_on(&search)); level++) {
        int end = number + count_tries(board->market);
        /* A try that fails outright is worth one more. */
        do
            try_plans(&search, number++);
        while (number < end + isinf(search.best_outcome.cost) && goes_on(&search));
        ask_cbc(&search);
        search.effort *= 2;
    }
    if (isinf(search.best_outcome.cost))
        return solving_has_time(board->solving) ? search.failure : "the game ran out of time";
    return end_on_best(&search) ? NULL : "the game's outcome could not be closed";
}

void guess_plans(Board *board)
{
    bool *all = ARENA_ARRAY(board->arena, bool, board->market->area_count);
    memset(all, true, board->market->area_count * sizeof *all);
    /* A guess counts on no neighbour, as nothing checks it. */
    board_choose_plans(board, shortlists_new(board), (PlanSearch){.effort = 0.3, .areas = all});
}
