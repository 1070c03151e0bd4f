#include <string.h>

#include "base/grid.h"
#include "formulation.h"

static bool **new_flag_list(Arena *arena, const Market *market, int count)
{
    bool **list = ARENA_ARRAY(arena, bool *, count);
    for (int i = 0; i < count; i++)
        list[i] = ARENA_ARRAY(arena, bool, market->period_count);
    return list;
}

Plans plans_new(Arena *arena, const Market *market)
{
    Plans plans = {ARENA_ARRAY(arena, bool **, market->area_count),
                   new_flag_list(arena, market, market->line_count)};
    for (int a = 0; a < market->area_count; a++)
        plans.on[a] = new_flag_list(arena, market, market->areas[a].unit_count);
    return plans;
}

Plans plans_of_result(Arena *arena, const Market *market, const Result *result)
{
    Plans plans = plans_new(arena, market);
    for (int a = 0; a < market->area_count; a++)
        for (int u = 0; u < market->areas[a].unit_count; u++)
            memcpy(plans.on[a][u], result->areas[a].units[u].on,
                   market->period_count * sizeof(bool));
    for (int l = 0; l < market->line_count; l++)
        for (int t = 1; t < market->period_count; t++)
            plans.changes[l][t] = flow_changes(result->lines[l].flow_mw, t);
    return plans;
}

static void read_choices(const Market *market, const double *values, int first, bool *choices)
{
    for (int t = 0; first != ABSENT && t < market->period_count; t++)
        choices[t] = values[first + t] > 0.5;
}

Plans plans_of_solution(Arena *arena, const Formulation *formulation, const double *values)
{
    const Market *market = formulation->market;
    Plans plans = plans_new(arena, market);
    for (int a = 0; a < market->area_count; a++)
        for (int u = 0; u < market->areas[a].unit_count; u++)
            read_choices(market, values, formulation->areas[a].units[u].on, plans.on[a][u]);
    for (int l = 0; l < market->line_count; l++)
        read_choices(market, values, formulation->lines[l].change, plans.changes[l]);
    return plans;
}
