#include "market_copy.h"

#include <string.h>

#include "clearing/finish.h"

Market *market_copy(Arena *arena, const Market *market, int spare_areas)
{
    Market *copy = arena_copy(arena, market, 1, sizeof *market);
    copy->areas = ARENA_ARRAY(arena, Area, market->area_count + spare_areas);
    memcpy(copy->areas, market->areas, market->area_count * sizeof(Area));
    copy->lines = arena_copy(arena, market->lines, market->line_count, sizeof(Line));
    return copy;
}

void reckon_afresh(const Market *market, Result *result)
{
    double unproven = result->cost - result->lower_bound;
    result_reckon(market, result);
    result->lower_bound = result->cost - unproven;
}
