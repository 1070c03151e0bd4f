#include "look_ahead.h"

#include "model/unit_room.h"

bool **kept_for_morning(Arena *arena, const Market *market, const Plans *noon_plans)
{
    int midnight = market->period_count / 2;
    bool **kept = ARENA_ARRAY(arena, bool *, market->area_count);
    for (int a = 0; a < market->area_count; a++) {
        kept[a] = ARENA_ARRAY(arena, bool, market->areas[a].unit_count);
        for (int u = 0; u < market->areas[a].unit_count; u++) {
            bool can_be_on[PERIODS_MAX];
            unit_always_on(market, &market->areas[a].units[u], can_be_on);
            const bool *on = noon_plans->on[a][u];
            kept[a][u] = on[midnight - 1] && on[midnight] && can_be_on[market->period_count - 1];
        }
    }
    return kept;
}
