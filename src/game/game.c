/* The order of play: mixed plans, whole plans, closing, and better plans while the gap is wide. */
#include "game/game.h"

#include <math.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "doubts.h"
#include "game/bound.h"
#include "game/closing.h"
#include "game/replan.h"
#include "game/rounds.h"
#include "game/route.h"

static const int SKETCHES = 1;
static const int PASSES_MAX = 6;
static const int CBC_CHOICES = 400;
static const double CBC_GAP = 2e-4;
static const double GAP_GOAL = 1e-3;
static const double GAP_FOR_CBC = 2e-3;

typedef struct {
    Arena *arena;
    Board *board;
    Result *result; /* the best so far; its cost is INFINITY until there is one */
    const char *failure;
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
    double cost = board_cost(board);
    if (cost >= result->cost)
        return false;
    result->cost = cost;
    board_write(board, result);
    rounds_publish(match->arena, board, result);
    result->lower_bound = larger(result->lower_bound, board_lower_bound(board));
    return true;
}

static void choose_first_plans(Match *match)
{
    board_replan(match->board, (Replanning){0});
    for (int pass = 0; pass < SKETCHES; pass++) {
        rounds_play(match->board, STAGE_SKETCH, NAN);
        board_replan(match->board, (Replanning){0});
    }
}

static void improve_plans(Match *match)
{
    int failures = 0;
    for (int pass = 0; pass < PASSES_MAX && failures < 2; pass++) {
        if (gap_is_within(match, GAP_GOAL) || !has_time(match))
            return;
        Replanning how = {.wary_of_ramps = failures % 2 == 1, .exchanges = true};
        double saving = board_replan(match->board, how);
        bool worth_it = !(saving < 0.02 * (match->result->cost - match->result->lower_bound));
        if (!worth_it || !settle(match))
            failures++;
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
    choose_first_plans(match);
    settle(match);
    improve_plans(match);
    if (doubts != NULL && gap_of(match) > GAP_FOR_CBC && has_time(match))
        search_with_cbc(match, doubts);
}

const char *game_solve(Arena *arena, const Market *market, const Solving *solving, Result *result)
{
    Match match = {arena, board_new(market, solving, result), result, NULL};
    result->method = METHOD_GAME;
    result->cost = INFINITY;
    play(&match);
    result->lower_bound = smaller(result->lower_bound, result->cost);
    const char *failure = has_time(&match) ? match.failure : "the game ran out of time";
    board_free(match.board);
    return isfinite(result->cost) ? NULL : failure;
}
