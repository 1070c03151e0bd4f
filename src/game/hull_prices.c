#include "hull_prices.h"

#include <math.h>

#include "game/closing.h"
#include "game/pricing.h"

/* Held lines mix exactly while their periods, each counted by its hold, are no more than this. The
 * work grows steeply beyond, where relaxing the holds comes near enough. */
static const int HELD_PERIODS_MIXED_MAX = 1000;

struct HullPrices {
    Arena *arena;
    Solving solving; /* with no listener, as that is the caller's thread's */
    WorkerJob job;
    Board *board;
    bool keeps_board;
    Result *result;
    double cost;
};

static bool holds_can_mix(const Board *board)
{
    int held_periods = 0;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        held_periods += tie->asset != NULL ? board->period_count * tie->limits.hold_periods : 0;
    return held_periods > 0 && held_periods <= HELD_PERIODS_MIXED_MAX;
}

double hull_prices_find(Board *board, Result *result)
{
    bool mixes = holds_can_mix(board);
    double cost = mixes ? board_close(board, CLOSE_MIXED) : board_close_further(board);
    if (mixes && isinf(cost))
        cost = board_close(board, CLOSE_RELAXED);
    if (isfinite(cost))
        board_write_prices(board, PRICING_CONVEX_HULL, result);
    return cost;
}

static void find_task(void *context, int index)
{
    (void)index;
    HullPrices *hull = context;
    hull->cost = hull_prices_find(hull->board, hull->result);
    if (!hull->keeps_board)
        board_free(hull->board);
}

HullPrices *hull_prices_begin(const Board *board)
{
    Arena *arena = arena_new();
    HullPrices *hull = ARENA_ARRAY(arena, HullPrices, 1);
    *hull = (HullPrices){.arena = arena,
                         .solving = *board->solving,
                         .job = {.task = find_task, .context = hull, .count = 1},
                         .keeps_board = board->closed_exactly,
                         .result = board->result};
    hull->solving.listener = NULL;
    hull->board = board_copy(board, &hull->solving,
                             result_with_contracts(arena, board->market, board->result));
    workers_begin(hull->solving.long_workers, &hull->job);
    return hull;
}

double hull_prices_await(HullPrices *hull)
{
    workers_await(hull->solving.long_workers, &hull->job);
    return hull->cost;
}

bool hull_prices_are_found(HullPrices *hull)
{
    return workers_has_ended(hull->solving.long_workers, &hull->job);
}

Board *hull_prices_board(HullPrices *hull)
{
    return hull->keeps_board && isfinite(hull_prices_await(hull)) ? hull->board : NULL;
}

double hull_prices_end(HullPrices *hull)
{
    double cost = hull_prices_await(hull);
    if (hull->keeps_board)
        board_free(hull->board);
    arena_free(hull->arena);
    return cost;
}
