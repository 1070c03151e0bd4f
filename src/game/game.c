/* The order of play: mixed plans, whole plans, closing, and better plans while the gap is wide. */
#include "game/game.h"

#include <math.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "deciding.h"
#include "doubts.h"
#include "game/bound.h"
#include "game/closing.h"
#include "game/replan.h"
#include "game/rounds.h"
#include "game/route.h"

static const int QUICK_STEPS = 3;
static const int QUICK_ROUNDS = 8;
static const int QUICK_EXCH = 0;
static const double QUICK_SHARE = 0.5;
static const double QUICK_ON = 0.4;
static const int DIVE_STEPS = 10;
static const int DIVE_ROUNDS = 15;
static const int REMIX_ROUNDS = 40;
static const int SKETCH_ROUNDS = 0;
static const int PASSES_MAX = 2;
static const int DIVES_MAX = 5;
static const int CBC_CHOICES = 400;
static const double CBC_GAP = 2e-4;
static const double GAP_GOAL = 1e-3;
static const double GAP_FOR_CBC = 2e-3;

typedef struct {
    Arena *arena;
    Board *board;
    Result *result; /* the best so far; its cost is INFINITY until there is one */
    const char *failure;
    double last_cost;
} Match;

static double gap_of(const Match *match)
{
    return isfinite(match->result->cost) ? result_gap(match->result) : NAN;
}

static bool gap_is_within(const Match *match, double goal)
{
    return gap_of(match) <= goal;
}

static bool has_time(const Match *match)
{
    return stopwatch_now_s() <= match->board->solving->deadline_s;
}

/* Plays the board's plans to an exact equilibrium, and keeps it if it is the best so far. */
static bool settle(Match *match)
{
    Board *board = match->board;
    Result *result = match->result;
    match->last_cost = INFINITY;
    rounds_play(board, STAGE_CHOSEN, gap_of(match));
    if (!board->report.converged) {
        match->failure = "the game did not converge";
        return false;
    }
    solving_report(board->solving, "closing", board->round, gap_of(match));
    if (!board_close(board)) {
        match->failure = "the game's outcome could not be closed";
        return false;
    }
    double cost = match->last_cost = board_cost(board);
    if (cost >= result->cost)
        return false;
    result->cost = cost;
    board_write(board, result);
    rounds_publish(match->arena, board, result);
    result->lower_bound = larger(result->lower_bound, board_lower_bound(board));
    return true;
}

static void dive(Match *match, int attempt)
{
    static const double on_above[] = {0.5, 0.3, 0.65, 0.2, 0.4, 0.8};
    Board *board = match->board;
    int rounds = attempt == 0 ? QUICK_ROUNDS : DIVE_ROUNDS;
    if (attempt > 0) {
        board_undecide(board);
        rounds_play_few(board, STAGE_MIXED, REMIX_ROUNDS, gap_of(match));
    }
    board_replan(board, REPLAN_LINES);
    Deciding how = attempt == 0 ? (Deciding){QUICK_SHARE, QUICK_ON} : (Deciding){0.2, on_above[attempt - 1]};
    int steps = attempt == 0 ? QUICK_STEPS : DIVE_STEPS;
    do
        rounds_play_few(board, STAGE_MIXED, rounds, gap_of(match));
    while (steps-- > 0 && board_decide_some(board, how));
    board_replan(board, attempt > 0 || QUICK_EXCH ? REPLAN_EXCHANGES : REPLAN_UNITS);
    if (SKETCH_ROUNDS) {
        rounds_play_few(board, STAGE_CHOSEN, SKETCH_ROUNDS, gap_of(match));
        board_replan(board, REPLAN_UNITS);
    }
    settle(match);
}

static void improve_plans(Match *match)
{
    for (int pass = 0; pass < PASSES_MAX && !gap_is_within(match, GAP_GOAL); pass++) {
        double cost = match->last_cost;
        double saving = board_replan(match->board, REPLAN_EXCHANGES);
        if (cost - saving > match->result->cost - 0.03 * (match->result->cost - match->result->lower_bound))
            return;
        settle(match);
        if (match->last_cost >= cost)
            return;
    }
}

static void search_with_cbc(Match *match, const Doubts *doubts)
{
    Board *board = match->board;
    Result *result = match->result;
    Arena *scratch = arena_new();
    Neighbourhood neighbourhood = {.gap = CBC_GAP, .deadline_s = board->solving->deadline_s};
    bool everything = doubts_open(scratch, doubts, result, CBC_CHOICES, &neighbourhood);
    solving_report(board->solving, "commitment", board->round, gap_of(match));
    Result *found = result_new(scratch, board->market);
    double bound = 0;
    bool better = central_search_near(board->market, result, &neighbourhood, found, &bound);
    if (better) {
        board_adopt(board, found);
        settle(match);
    }
    if (everything)
        result->lower_bound = larger(result->lower_bound, bound);
    arena_free(scratch);
}

static void play(Match *match)
{
    Board *board = match->board;
    rounds_play(board, STAGE_MIXED, NAN);
    match->result->lower_bound = board_lower_bound(board);
    const Doubts *doubts = doubts_note(board->arena, board);
    for (int attempt = 0; attempt < DIVES_MAX && !gap_is_within(match, GAP_GOAL) && has_time(match); attempt++) {
        dive(match, attempt);
        improve_plans(match);
    }
    if (doubts != NULL && gap_of(match) > GAP_FOR_CBC && has_time(match))
        search_with_cbc(match, doubts);
}

const char *game_solve(Arena *arena, const Market *market, const Solving *solving, Result *result)
{
    Match match = {arena, board_new(market, solving, result), result, NULL, 0};
    result->method = METHOD_GAME;
    result->cost = INFINITY;
    play(&match);
    result->lower_bound = smaller(result->lower_bound, result->cost);
    const char *failure = has_time(&match) ? match.failure : "the game ran out of time";
    board_free(match.board);
    return isfinite(result->cost) ? NULL : failure;
}
