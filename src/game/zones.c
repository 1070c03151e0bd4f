#include "zones.h"

static const int ZONE_AREA_PERIODS = 1500;

/* A walk over the lines, breadth first. */
typedef struct {
    const Board *board;
    int *order, count;
    bool *seen;
} Walk;

static void visit(Walk *walk, int area)
{
    if (!walk->seen[area])
        walk->order[walk->count++] = area;
    walk->seen[area] = true;
}

static void walk_from(Walk *walk, int start)
{
    const Line *lines = walk->board->market->lines;
    int next = walk->count;
    for (visit(walk, start); next < walk->count; next++) {
        const AreaAccount *account = walk->board->players[walk->order[next]].account;
        for (int i = 0; i < account->inbound_count; i++)
            visit(walk, lines[account->inbound[i]].from);
        for (int i = 0; i < account->outbound_count; i++)
            visit(walk, lines[account->outbound[i]].to);
    }
}

/* A first walk finds an edge of each island. One from there crosses it on a narrow front. */
static int *sweep_network(Arena *arena, const Board *board)
{
    int count = board->market->area_count;
    Walk scout = {board, ARENA_ARRAY(arena, int, count), 0, ARENA_ARRAY(arena, bool, count)};
    Walk walk = {board, ARENA_ARRAY(arena, int, count), 0, ARENA_ARRAY(arena, bool, count)};
    for (int a = 0; a < count; a++) {
        walk_from(&scout, a);
        walk_from(&walk, scout.order[scout.count - 1]);
    }
    return walk.order;
}

Zones zones_new(Arena *arena, const Board *board)
{
    int area_count = board->market->area_count;
    int count = 1 + (area_count * board->period_count - 1) / ZONE_AREA_PERIODS;
    Zones zones = {count, sweep_network(arena, board), ARENA_ARRAY(arena, int, count + 1)};
    for (int z = 1; z <= count; z++)
        zones.first[z] = z * area_count / count;
    return zones;
}
