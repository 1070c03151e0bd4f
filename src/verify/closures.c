#include "verify/closures.h"

#include <string.h>

/* For each area, whether lines lead to it from `first`. */
static const bool *areas_reached(Arena *arena, const Market *market, const AreaAccount *accounts,
                                 int first)
{
    bool *reached = ARENA_ARRAY(arena, bool, market->area_count);
    int *queue = ARENA_ARRAY(arena, int, market->area_count);
    reached[first] = true;
    queue[0] = first;
    for (int head = 0, tail = 1; head < tail; head++) {
        const AreaAccount *account = &accounts[queue[head]];
        for (int i = 0; i < account->outbound_count; i++) {
            int next = market->lines[account->outbound[i]].to;
            if (!reached[next])
                queue[tail++] = next;
            reached[next] = true;
        }
    }
    return reached;
}

void closures_with_cause(const Market *market, const Result *result, const AreaAccount *accounts,
                         int line, bool *closed)
{
    memmove(closed, result->lines[line].closed, market->period_count * sizeof *closed);
    if (memchr(closed, true, market->period_count) == NULL)
        return;
    int from = market->lines[line].from;
    int to = market->lines[line].to;
    Arena *scratch = arena_new();
    const bool *reached = areas_reached(scratch, market, accounts, to);
    for (int t = 0; t < market->period_count; t++) {
        bool has_cause = reached[from] || result->areas[from].lost_load_mw[t] > 0 ||
                         result->areas[to].spill_mw[t] > 0;
        for (int a = 0; a < market->area_count && !has_cause; a++)
            has_cause = reached[a] && result->areas[a].lost_load_mw[t] > 0;
        closed[t] = closed[t] && has_cause;
    }
    arena_free(scratch);
}
