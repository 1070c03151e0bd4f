/* The order of play: mixed plans and their hull prices, then whole plans and their shadow prices.
 */
#include "game/game.h"

#include <math.h>

#include "game/closing.h"
#include "game/plans.h"
#include "game/pricing.h"
#include "game/rounds.h"
#include "model/islands.h"
#include "model/noon.h"
#include "search.h"

/* Held lines mix exactly while their periods, each counted by its hold, are no more than this. The
 * work grows steeply beyond, where relaxing the holds comes near enough. */
static const int HELD_PERIODS_MIXED_MAX = 1000;

/* A game that is not at rest by then is left to the closing, whose steps are dearer but surer. */
static const int MIXED_ROUNDS_MAX = 200;

static bool holds_can_mix(const Board *board)
{
    int held_periods = 0;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        held_periods += tie->asset != NULL ? board->period_count * tie->limits.hold_periods : 0;
    return held_periods > 0 && held_periods <= HELD_PERIODS_MIXED_MAX;
}

/* Plays the game in mixed plans to its end. Returns its cost, or INFINITY. */
static double play_mixed(Board *board, bool exactly)
{
    if (!rounds_play(board, STAGE_MIXED, MIXED_ROUNDS_MAX, NAN))
        return INFINITY;
    solving_report(board->solving, "closing", board->round, NAN);
    double cost = exactly && holds_can_mix(board) ? board_close(board, CLOSE_MIXED) : INFINITY;
    return isfinite(cost) ? cost : board_close(board, exactly ? CLOSE_RELAXED : CLOSE_ROUGHLY);
}

static double find_hull_prices(Board *board, Result *result)
{
    double cost = play_mixed(board, true);
    if (isfinite(cost))
        board_write_prices(board, PRICING_CONVEX_HULL, result);
    return cost;
}

/* Plans the day from noon to noon. In the answer, a unit that runs through midnight there is on in
 * the last period, and nowhere else. */
static const Result *keep_on_for_morning(Arena *arena, const Market *market, const Solving *solving,
                                         Result *result)
{
    Day noon = noon_to_noon(arena, (Day){market, result});
    Board *board = board_new(noon.market, solving, noon.result, NULL);
    bool planned = isfinite(play_mixed(board, false));
    Result *kept = board->result;
    if (planned) {
        board_guess_plans(board);
        board_write_units(board, kept);
    }
    board_free(board);
    int midnight = market->period_count / 2;
    for (int a = 0; planned && a < market->area_count; a++) {
        for (UnitResult *unit = kept->areas[a].units;
             unit < kept->areas[a].units + market->areas[a].unit_count; unit++) {
            bool runs_through = unit->on[midnight - 1] && unit->on[midnight];
            for (int t = 0; t < market->period_count; t++)
                unit->on[t] = runs_through && t == market->period_count - 1;
        }
    }
    return planned ? kept : NULL;
}

/* The hull prices are those of the day alone, so looking ahead takes a board of its own. */
static Board *board_looking_ahead(Arena *scratch, Board *board, double *bound)
{
    const Market *market = board->market;
    const Solving *solving = board->solving;
    Result *result = board->result;
    board_free(board);
    const Result *kept_on = keep_on_for_morning(scratch, market, solving, result);
    board = board_new(market, solving, result, kept_on);
    *bound = kept_on != NULL ? play_mixed(board, false) : INFINITY;
    return board;
}

static const char *publish(Board *board)
{
    if (isinf(board_keep_rules(board)))
        return "the game's outcome could not be closed";
    board_write_units(board, board->result);
    for (int l = 0; l < board->market->line_count; l++)
        for (int t = 0; t < board->period_count; t++)
            board->result->lines[l].closed[t] = board->lines[l].closers[t] != 0;
    board_write_prices(board, PRICING_MARGINAL, board->result);
    return NULL;
}

static const char *play_island(Arena *arena, const Market *market, const Solving *solving,
                               Result *result)
{
    Arena *scratch = arena_new();
    Board *board = board_new(market, solving, result, NULL);
    result->lower_bound = -INFINITY;
    double bound = find_hull_prices(board, result);
    if (isfinite(bound) && market->rules.look_ahead)
        board = board_looking_ahead(scratch, board, &bound);
    const char *failure = isfinite(bound) ? search_plans(arena, board, bound)
                          : solving_has_time(solving)
                              ? "the game in mixed plans could not be closed"
                              : "the game ran out of time";
    failure = failure != NULL ? failure : publish(board);
    board_free(board);
    arena_free(scratch);
    return failure;
}

const char *game_solve(Arena *arena, const Market *market, const Solving *solving, Result *result)
{
    int count = 0;
    Island *islands = market_islands(arena, market, result, &count);
    for (Island *island = islands; island < islands + count; island++) {
        const char *failure = play_island(arena, &island->market, solving, &island->result);
        if (failure != NULL)
            return failure;
    }
    result->method = METHOD_GAME;
    islands_join(arena, market, islands, count, result);
    return NULL;
}

bool game_write_hull_prices(const Market *market, const Solving *solving, Result *result)
{
    Arena *scratch = arena_new();
    Board *board = board_new(market, solving, result_with_contracts(scratch, market, result), NULL);
    bool found = isfinite(find_hull_prices(board, result));
    board_free(board);
    arena_free(scratch);
    return found;
}
