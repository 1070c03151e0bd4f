#include "zones.h"

enum { JOINED = -1 };
static const int ZONE_AREA_PERIODS = 2200;

/* Areas join an order one by one, so that few lines leave those that have joined. */
typedef struct {
    const Board *board;
    int *order;
    int *cut_lines; /* for each count of areas: the lines that then leave them */
    int *lines_in;  /* for each area: its lines to those that have joined, or JOINED */
} Growth;

static int line_count_of(const Board *board, int area)
{
    const AreaAccount *account = board->areas[area].account;
    return account->inbound_count + account->outbound_count;
}

/* The area with the most of its lines leading in; failing any, the one with the fewest lines. */
static int next_area(const Growth *growth)
{
    int best = 0;
    double best_share = -1;
    for (int a = 0; a < growth->board->market->area_count; a++) {
        double share = (growth->lines_in[a] + 1e-3) / (line_count_of(growth->board, a) + 1e-3);
        if (growth->lines_in[a] != JOINED && share > best_share) {
            best = a;
            best_share = share;
        }
    }
    return best;
}

static void join(Growth *growth, int place, int area)
{
    const Board *board = growth->board;
    const AreaAccount *account = board->areas[area].account;
    growth->order[place] = area;
    growth->cut_lines[place + 1] =
        growth->cut_lines[place] + line_count_of(board, area) - 2 * growth->lines_in[area];
    growth->lines_in[area] = JOINED;
    for (int i = -account->inbound_count; i < account->outbound_count; i++) {
        const Line *lines = board->market->lines;
        int other = i < 0 ? lines[account->inbound[-1 - i]].from : lines[account->outbound[i]].to;
        growth->lines_in[other] += growth->lines_in[other] != JOINED;
    }
}

/* The place within `leeway` of `even` that the fewest lines cross; the nearest, among equals. */
static int best_cut(const Growth *growth, int even, int leeway)
{
    int best = even;
    for (int step = 1; step <= 2 * leeway; step++) {
        int place = step % 2 ? even + (step + 1) / 2 : even - step / 2;
        best = growth->cut_lines[place] < growth->cut_lines[best] ? place : best;
    }
    return best;
}

Zones zones_new(Arena *arena, const Board *board)
{
    int area_count = board->market->area_count;
    Growth growth = {board, ARENA_ARRAY(arena, int, area_count),
                     ARENA_ARRAY(arena, int, area_count + 1), ARENA_ARRAY(arena, int, area_count)};
    for (int place = 0; place < area_count; place++)
        join(&growth, place, next_area(&growth));
    int count = 1 + (area_count * board->period_count - 1) / ZONE_AREA_PERIODS;
    Zones zones = {count, growth.order, ARENA_ARRAY(arena, int, count + 1)};
    for (int z = 1; z < count; z++)
        zones.first[z] = best_cut(&growth, z * area_count / count, area_count / count / 3);
    zones.first[count] = area_count;
    return zones;
}
