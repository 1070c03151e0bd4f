/* The order of play: mixed plans, whole plans, closing, and other plans while the gap is wide. */
#include "game/game.h"

#include <math.h>

#include "base/numbers.h"
#include "game/closing.h"
#include "game/plans.h"
#include "game/pricing.h"
#include "game/rounds.h"

/* The search for better plans ends at this proven gap. */
static const double GAP_GOAL = 1e-3;
static const int CBC_CHOICES = 400;
static const double CBC_GAP = 2e-4;
static const int REPLANS_MAX = 2;
/* A change of plans is worth playing out if it promises this share of the gap. */
static const double WORTH_PLAYING = 0.03;

/* One way from mixed plans to whole ones. */
typedef struct {
    int steps, step_rounds; /* of deciding, and after each */
    Deciding deciding;
    Replanning last_step;
} Attempt;

/* The first is quick, and enough wherever units are small beside their market. The second is
 * careful. The others lean to more or fewer units, so as to end at different plans. */
static const Attempt ATTEMPTS[] = {
    {3, 8, {0.5, 0.4}, REPLAN_UNITS}, {10, 15, {0.2, 0.5}, REPLAN_ALL},
    {10, 15, {0.2, 0.3}, REPLAN_ALL}, {10, 15, {0.2, 0.65}, REPLAN_ALL},
    {10, 15, {0.2, 0.2}, REPLAN_ALL}, {10, 15, {0.2, 0.4}, REPLAN_ALL},
    {10, 15, {0.2, 0.8}, REPLAN_ALL},
};
static const int REMIX_ROUNDS = 40; /* between two attempts */
static const int FRUITLESS_ATTEMPTS_MAX = 3;
/* Over more areas than this luck averages out: the careful attempt does about as well as any, and
 * leaning only adds its bias. */
static const int LUCK_AREAS_MAX = 32;
static const int UPRIGHT_ATTEMPTS = 2;
/* With fewer units an area than this, the quick attempt does not reach the goal. */
static const int QUICK_UNITS_MIN = 16;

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

static bool goes_on(const Match *match)
{
    return solving_has_time(match->board->solving) &&
           (isinf(match->result->cost) || gap_of(match) > GAP_GOAL);
}

/* What plans must cost to be notably better than the best so far. */
static double cost_to_beat(const Match *match)
{
    const Result *best = match->result;
    return isinf(best->cost) ? INFINITY
                             : best->cost - WORTH_PLAYING * (best->cost - best->lower_bound);
}

static void keep(Match *match, double cost)
{
    Result *result = match->result;
    result->cost = cost;
    board_write(match->board, result);
    rounds_publish(match->arena, match->board, result);
    /* Exact prices prove more than the mixed game's did only where hardly any gap is real. */
    if (gap_of(match) < GAP_GOAL / 10 || gap_of(match) > GAP_GOAL)
        result->lower_bound = larger(result->lower_bound, board_lower_bound(match->board));
}

/* Plays the board's plans to an exact equilibrium, and keeps it if it is the best so far. Returns
 * its cost, or INFINITY if it finds none. */
static double settle(Match *match)
{
    Board *board = match->board;
    if (!rounds_play(board, STAGE_CHOSEN, gap_of(match)) || !board->report.converged) {
        match->failure = "the game did not converge";
        return INFINITY;
    }
    solving_report(board->solving, "closing", board->round, gap_of(match));
    if (!board_close(board)) {
        match->failure = "the game's outcome could not be closed";
        return INFINITY;
    }
    double cost = board_cost(board);
    if (cost < match->result->cost)
        keep(match, cost);
    return cost;
}

static void choose_plans(const Match *match, const Attempt *attempt)
{
    Board *board = match->board;
    board_replan(board, REPLAN_LINES);
    int steps_left = attempt->steps;
    do
        rounds_play_few(board, STAGE_MIXED, attempt->step_rounds, gap_of(match));
    while (steps_left-- > 0 && board_decide_some(board, attempt->deciding));
    board_replan(board, attempt->last_step);
}

/* Exact flows and prices show savings that the rough ones hid. */
static void refine_plans(Match *match, double cost)
{
    for (int done = 0; done < REPLANS_MAX && isfinite(cost) && goes_on(match); done++) {
        if (cost - board_replan(match->board, REPLAN_ALL) > cost_to_beat(match))
            return;
        double before = cost;
        cost = settle(match);
        if (cost >= before)
            return;
    }
}

static bool has_few_units(const Market *market)
{
    int unit_count = 0;
    for (int a = 0; a < market->area_count; a++)
        unit_count += market->areas[a].unit_count;
    return unit_count < QUICK_UNITS_MIN * market->area_count;
}

static void attempt_while_it_pays(Match *match)
{
    Board *board = match->board;
    bool luck_counts = board->market->area_count <= LUCK_AREAS_MAX;
    int first = !luck_counts && has_few_units(board->market) ? 1 : 0, fruitless = 0;
    for (int d = first;
         d < COUNT_OF(ATTEMPTS) && fruitless < FRUITLESS_ATTEMPTS_MAX && goes_on(match); d++) {
        if (d >= UPRIGHT_ATTEMPTS && !luck_counts && isfinite(match->result->cost))
            return;
        double target = cost_to_beat(match);
        board_undecide(board);
        rounds_play_few(board, STAGE_MIXED, d > first ? REMIX_ROUNDS : 0, gap_of(match));
        choose_plans(match, &ATTEMPTS[d]);
        refine_plans(match, settle(match));
        fruitless = match->result->cost < target ? 0 : fruitless + 1;
    }
}

/* With few and large units, prices say too little about plans. Cbc only proposes them: the game
 * still finds the trade and the prices. */
static void ask_cbc(Match *match, const CloseCalls *close_calls)
{
    Board *board = match->board;
    Result *result = match->result;
    Arena *scratch = arena_new();
    Neighbourhood neighbourhood = {.gap = CBC_GAP, .deadline_s = board->solving->deadline_s};
    bool everything = close_calls_open(scratch, close_calls, result, CBC_CHOICES, &neighbourhood);
    solving_report(board->solving, "commitment", board->round, gap_of(match));
    Result *found = result_new(scratch, board->market);
    double bound = -INFINITY;
    if (central_search_near(board->market, result, &neighbourhood, found, &bound)) {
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
    const CloseCalls *close_calls = close_calls_note(board->arena, board);
    attempt_while_it_pays(match);
    if (close_calls_worth_a_search(close_calls, gap_of(match)) && solving_has_time(board->solving))
        ask_cbc(match, close_calls);
}

const char *game_solve(Arena *arena, const Market *market, const Solving *solving, Result *result)
{
    Match match = {arena, board_new(market, solving, result), result, NULL};
    result->method = METHOD_GAME;
    result->cost = INFINITY;
    play(&match);
    result->lower_bound = smaller(result->lower_bound, result->cost);
    const char *failure = solving_has_time(solving) ? match.failure : "the game ran out of time";
    board_free(match.board);
    return isfinite(result->cost) ? NULL : failure;
}
