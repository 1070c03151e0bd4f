/* No spot power may flow round a loop, though swapping green power for other that way can pay. */
#include <math.h>
#include <string.h>

#include "steps.h"

typedef struct {
    Board *board;
    int period;
    double least_mw; /* of a spot flow that counts */
    double *spot_mw; /* for each line, less what has been found to circle */
    int *arrived_by; /* for each area, the line by which the search came to it */
    bool *done, *on_path;
} LoopSearch;

/* Takes the loop that ends with this line out of the flows, and closes the weakest of its lines. */
static void break_loop(LoopSearch *search, int last)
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
static int find_loop(LoopSearch *search, int area)
{
    const AreaAccount *account = search->board->areas[area].account;
    search->on_path[area] = true;
    int last = -1;
    for (int i = 0; last < 0 && i < account->outbound_count; i++) {
        int l = account->outbound[i], to = search->board->lines[l].line->to;
        if (search->spot_mw[l] <= search->least_mw || search->done[to])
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

static LoopSearch new_search(Arena *arena, Board *board, int period, double least_mw)
{
    const Market *market = board->market;
    LoopSearch search = {board,
                         period,
                         least_mw,
                         ARENA_ARRAY(arena, double, market->line_count),
                         ARENA_ARRAY(arena, int, market->area_count),
                         ARENA_ARRAY(arena, bool, market->area_count),
                         ARENA_ARRAY(arena, bool, market->area_count)};
    for (int l = 0; l < market->line_count; l++)
        search.spot_mw[l] =
            is_bound(board, board->lines[l].line)
                ? 0
                : board->lines[l].green_mw[period] + board->lines[l].other_mw[period];
    return search;
}

bool board_bar_loops(Board *board, double least_mw)
{
    Arena *arena = arena_new();
    bool barred = false;
    for (int t = 0; t < board->period_count; t++) {
        LoopSearch search = new_search(arena, board, t, least_mw);
        for (int a = 0; a < board->market->area_count; a++)
            for (int last = 0; !search.done[a] && (last = find_loop(&search, a)) >= 0;
                 barred = true)
                break_loop(&search, last);
    }
    arena_free(arena);
    return barred;
}

/* Marks as done every area that spot power reaches from here. */
static void follow_flows(LoopSearch *search, int area)
{
    const AreaAccount *account = search->board->areas[area].account;
    search->done[area] = true;
    for (const int *l = account->outbound; l < account->outbound + account->outbound_count; l++) {
        int to = search->board->lines[*l].line->to;
        if (search->spot_mw[*l] > search->least_mw && !search->done[to])
            follow_flows(search, to);
    }
}

static bool lift_idle_bar(LoopSearch *search, LineState *tie)
{
    const Board *board = search->board;
    int t = search->period;
    if (!(tie->closers[t] & CLOSED_BY_LOOP) ||
        line_energy_gain(tie, t) + line_spot_gain(board, tie, t) <=
            convex_exact_price(board_scale(board)))
        return false;
    memset(search->done, 0, board->market->area_count * sizeof *search->done);
    follow_flows(search, tie->line->to);
    if (search->done[tie->line->from])
        return false;
    line_reopen(tie, t, CLOSED_BY_LOOP);
    return true;
}

bool board_lift_idle_bars(Board *board, double least_mw)
{
    Arena *arena = arena_new();
    bool lifted = false;
    for (int t = 0; t < board->period_count; t++) {
        LoopSearch search = new_search(arena, board, t, least_mw);
        for (int l = 0; l < board->market->line_count; l++)
            lifted |= lift_idle_bar(&search, &board->lines[l]);
    }
    arena_free(arena);
    return lifted;
}
