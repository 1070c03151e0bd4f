#include "look_ahead.h"

#include <math.h>

#include "model/unit_room.h"

typedef struct {
    Arena *arena;
    int period_count;
} Turning;

static void turn(const Turning *turning, double **series)
{
    int count = turning->period_count;
    double *turned = ARENA_ARRAY(turning->arena, double, count);
    for (int t = 0; t < count; t++)
        turned[t] = (*series)[(t + count / 2) % count];
    *series = turned;
}

static Offer *turn_offers(const Turning *turning, const Offer *offers, int count)
{
    Offer *turned = arena_copy(turning->arena, offers, count, sizeof *offers);
    for (int s = 0; s < count; s++) {
        turn(turning, &turned[s].mw);
        turn(turning, &turned[s].price);
    }
    return turned;
}

static void turn_area(const Turning *turning, Area *area)
{
    turn(turning, &area->load_mw);
    turn(turning, &area->renewables_mw);
    turn(turning, &area->reserve_mw);
    turn(turning, &area->certificate_min_mw);
    turn(turning, &area->certificate_max_mw);
    area->sell = turn_offers(turning, area->sell, area->sell_count);
    area->buy = turn_offers(turning, area->buy, area->buy_count);
    area->security =
        arena_copy(turning->arena, area->security, area->security_count, sizeof(SecurityLimit));
    for (int s = 0; s < area->security_count; s++)
        turn(turning, &area->security[s].limit_mw);
    area->units = arena_copy(turning->arena, area->units, area->unit_count, sizeof(Unit));
    for (int u = 0; u < area->unit_count; u++) {
        turn(turning, &area->units[u].available_mw);
        area->units[u].initial = (UnitState){.hours = INFINITY};
    }
}

/* Limits and contracts may jump at midnight, where no ramp or hold could follow them. */
static void turn_line(const Turning *turning, Line *line, LineResult *flows)
{
    turn(turning, &line->min_mw);
    turn(turning, &line->max_mw);
    turn(turning, &flows->contract_mw);
    line->has_initial = false;
    line->ramp_mw_per_hour = INFINITY;
    line->hold_hours = 0;
}

Day noon_to_noon(Arena *arena, Day day)
{
    Turning turning = {arena, day.market->period_count};
    Market *market = arena_copy(arena, day.market, 1, sizeof *market);
    Result *result = arena_copy(arena, day.result, 1, sizeof *result);
    market->areas = arena_copy(arena, market->areas, market->area_count, sizeof(Area));
    for (int a = 0; a < market->area_count; a++)
        turn_area(&turning, &market->areas[a]);
    market->lines = arena_copy(arena, market->lines, market->line_count, sizeof(Line));
    result->lines = arena_copy(arena, result->lines, market->line_count, sizeof(LineResult));
    for (int l = 0; l < market->line_count; l++)
        turn_line(&turning, &market->lines[l], &result->lines[l]);
    market->corridors =
        arena_copy(arena, market->corridors, market->corridor_count, sizeof(Corridor));
    for (int c = 0; c < market->corridor_count; c++)
        turn(&turning, &market->corridors[c].max_mw);
    result->contracts =
        arena_copy(arena, result->contracts, market->contract_count, sizeof(ContractResult));
    for (int c = 0; c < market->contract_count; c++)
        turn(&turning, &result->contracts[c].mw);
    return (Day){market, result};
}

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
