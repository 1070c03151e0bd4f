/* The order of play: mixed plans and their hull prices, then whole plans and their shadow prices.
 */
#include "game/game.h"

#include <math.h>

#include "game/closing.h"
#include "game/plans.h"
#include "game/pricing.h"
#include "game/rounds.h"
#include "hull_prices.h"
#include "model/islands.h"
#include "model/noon.h"
#include "search.h"
#include "verify/bound.h"

static const char UNCLOSED_MIX[] = "the game in mixed plans could not be closed";

/* A game that is not at rest by then is left to the closing, whose steps are dearer but surer. */
static const int MIXED_ROUNDS_MAX = 200;

/* Plays the game in mixed plans, and closes it. Returns its cost, or INFINITY. */
static double play_mixed(Board *board, Closure closure)
{
    if (!rounds_play(board, STAGE_MIXED, MIXED_ROUNDS_MAX, NAN))
        return INFINITY;
    solving_report(board->solving, "closing", board->round, NAN);
    return board_close(board, closure);
}

/* Plans the day from noon to noon. In the answer, a unit that runs through midnight there is on in
 * the last period, and nowhere else. */
static const Result *keep_on_for_morning(Arena *arena, const Market *market, const Solving *solving,
                                         Result *result)
{
    Day noon = noon_to_noon(arena, (Day){market, result});
    Board *board = board_new(noon.market, solving, noon.result, NULL);
    bool planned = isfinite(play_mixed(board, CLOSE_ROUGHLY));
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
    *bound = kept_on != NULL ? play_mixed(board, CLOSE_BRIEFLY) : INFINITY;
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
    double bound = play_mixed(board, CLOSE_BRIEFLY);
    HullPrices *hull = isfinite(bound) ? hull_prices_begin(board) : NULL;
    if (hull != NULL && market->rules.look_ahead)
        board = board_looking_ahead(scratch, board, &bound);
    const char *failure = isfinite(bound) ? search_plans(arena, board, bound, hull) : UNCLOSED_MIX;
    failure = failure != NULL ? failure : publish(board);
    if (hull != NULL && isinf(hull_prices_end(hull)))
        failure = UNCLOSED_MIX;
    board_free(board);
    arena_free(scratch);
    return failure == NULL || solving_has_time(solving) ? failure : "the game ran out of time";
}

/* The islands' bounds add up, so a higher one on any of them needs the hull's of the others. */
static void complete_bounds(Island *islands, int count)
{
    bool raised = false;
    for (const Island *island = islands; island < islands + count; island++)
        raised |= isfinite(island->result.lower_bound);
    for (Island *island = islands; raised && island < islands + count; island++)
        if (isinf(island->result.lower_bound))
            island->result.lower_bound =
                bound_at_hull_prices(&island->market, &island->result, NULL);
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
    complete_bounds(islands, count);
    islands_join(arena, market, islands, count, result);
    return NULL;
}

bool game_write_hull_prices(const Market *market, const Solving *solving, Result *result)
{
    Arena *scratch = arena_new();
    Board *board = board_new(market, solving, result_with_contracts(scratch, market, result), NULL);
    bool found =
        isfinite(play_mixed(board, CLOSE_BRIEFLY)) && isfinite(hull_prices_find(board, result));
    board_free(board);
    arena_free(scratch);
    return found;
}
