/* The rules that hold even where breaking them would be cheaper. Each breach tightens the market,
 * which is then closed again. */
#include <math.h>

#include "game/resources.h"
#include "steps.h"

/* Real days need one or two closings; only stores and ramps that pass spill on need many. */
enum { CLOSINGS_MAX = 100 };
static const double CIRCLING_MW = 4e-4;

typedef struct {
    Board *board;
    int period;
    double *spot_mw; /* for each line, less what has been found to circle */
    int *arrived_by; /* for each area, the line by which the search came to it */
    bool *done, *on_path;
} Search;

/* Takes the loop that ends with this line out of the flows, and closes the weakest of its lines. */
static void break_loop(Search *search, int last)
{
    LineState *lines = search->board->lines;
    int weakest = last, origin = lines[last].line->to;
    for (int l = last; lines[l].line->from != origin;) {
        l = search->arrived_by[lines[l].line->from];
        weakest = search->spot_mw[l] < search->spot_mw[weakest] ? l : weakest;
    }
    double circling_mw = search->spot_mw[weakest];
    search->spot_mw[last] -= circling_mw;
    for (int l = last; lines[l].line->from != origin;) {
        l = search->arrived_by[lines[l].line->from];
        search->spot_mw[l] -= circling_mw;
    }
    line_close(search->board, &lines[weakest], search->period, CLOSED_BY_LOOP);
}

/* Returns a line that leads back onto the path from here, or -1. */
static int find_loop(Search *search, int area)
{
    const AreaAccount *account = search->board->areas[area].account;
    search->on_path[area] = true;
    int last = -1;
    for (int i = 0; last < 0 && i < account->outbound_count; i++) {
        int l = account->outbound[i], to = search->board->lines[l].line->to;
        if (search->spot_mw[l] <= CIRCLING_MW || search->done[to])
            continue;
        search->arrived_by[to] = search->on_path[to] ? search->arrived_by[to] : l;
        last = search->on_path[to] ? l : find_loop(search, to);
    }
    search->on_path[area] = false;
    search->done[area] = last < 0;
    return last;
}

/* A line's own minimum, ramp or hold excuses a loop that it is part of. */
static bool is_bound(const Board *board, const Line *line)
{
    return isfinite(line->ramp_mw_per_hour) || line->hold_hours > 0 ||
           sum_of(line->min_mw, board->period_count) > 0;
}

static bool curb_loops(Board *board, int period)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Search search = {board,
                     period,
                     ARENA_ARRAY(arena, double, market->line_count),
                     ARENA_ARRAY(arena, int, market->area_count),
                     ARENA_ARRAY(arena, bool, market->area_count),
                     ARENA_ARRAY(arena, bool, market->area_count)};
    for (int l = 0; l < market->line_count; l++)
        search.spot_mw[l] =
            is_bound(board, board->lines[l].line)
                ? 0
                : board->lines[l].green_mw[period] + board->lines[l].other_mw[period];
    bool curbed = false;
    for (int a = 0; a < market->area_count; a++)
        for (int last = 0; !search.done[a] && (last = find_loop(&search, a)) >= 0; curbed = true)
            break_loop(&search, last);
    arena_free(arena);
    return curbed;
}

static bool curb(Board *board)
{
    bool curbed = false;
    for (int t = 0; t < board->period_count; t++)
        curbed |= curb_loops(board, t);
    if (curbed)
        return true;
    for (int a = 0; a < board->market->area_count; a++)
        curbed |= resources_curb(board, &board->areas[a]);
    return curbed;
}

double board_keep_rules(Board *board)
{
    for (int done = 0; done < CLOSINGS_MAX; done++) {
        /* Sharing ties is dear, and seldom breaks a rule that held before. */
        if (!curb(board)) {
            if (!board_close_with_all_ramps(board))
                break;
            convex_share_ties(board->closing, board_scale(board));
            market_read(board, CLOSE_WHOLE);
            if (!curb(board))
                return board_cost(board);
        }
        if (isinf(board_close(board, CLOSE_WHOLE)))
            break;
    }
    return INFINITY;
}
