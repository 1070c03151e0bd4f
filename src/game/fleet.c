#include "game/fleet.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "model/unit_room.h"

static Crew *take_crew(Player *player, int periods)
{
    Crew *crew = player->spare_crews;
    if (crew != NULL) {
        player->spare_crews = crew->next;
        return crew;
    }
    Arena *arena = player->arena;
    crew = ARENA_ARRAY(arena, Crew, 1);
    *crew = (Crew){.on = ARENA_ARRAY(arena, bool, periods),
                   .low_mw = ARENA_ARRAY(arena, double, periods),
                   .high_mw = ARENA_ARRAY(arena, double, periods),
                   .mw = ARENA_ARRAY(arena, double, periods),
                   .ramp_price = ARENA_ARRAY(arena, double, periods),
                   .in_play = ARENA_ARRAY(arena, bool, periods),
                   .ramp_in_play = ARENA_ARRAY(arena, bool, periods)};
    return crew;
}

static void dispatch_like(const UnitKind *kind, const Crew *model, const double *wanted_mw,
                          Crew *crew)
{
    for (int t = 0; t < kind->period_count; t++) {
        double mw = wanted_mw != NULL ? wanted_mw[t] : 0;
        if (model != NULL && model->on[t] && (model->mw[t] < model->high_mw[t] || !wanted_mw))
            mw = model->mw[t];
        if (t > 0 && crew->on[t - 1]) {
            mw = smaller(mw, crew->mw[t - 1] + kind->limits.up_mw);
            mw = larger(mw, crew->mw[t - 1] - kind->limits.down_mw);
        }
        crew->mw[t] = clamp(mw, crew->low_mw[t], crew->high_mw[t]);
        crew->ramp_price[t] = 0;
        crew->in_play[t] = crew->ramp_in_play[t] = false;
    }
}

Crew *fleet_crew(Player *player, Fleet *fleet, const bool *on, const double *wanted_mw)
{
    const UnitKind *kind = fleet->kind;
    Crew **end = &fleet->crews;
    for (; *end != NULL; end = &(*end)->next)
        if (memcmp((*end)->on, on, kind->period_count) == 0)
            return *end;
    Crew *crew = take_crew(player, kind->period_count);
    crew->next = NULL;
    crew->count = crew->price_room = 0;
    crew->any_in_play = false;
    memcpy(crew->on, on, kind->period_count);
    kind_envelope(kind, on, crew->low_mw, crew->high_mw);
    dispatch_like(kind, fleet_largest_crew(fleet), wanted_mw, crew);
    return *end = crew;
}

static int larger_units_first(const void *left, const void *right, void *fleets)
{
    int a = *(const int *)left, b = *(const int *)right;
    double a_mw = ((const Fleet *)fleets)[a].kind->unit->max_mw;
    double b_mw = ((const Fleet *)fleets)[b].kind->unit->max_mw;
    return a_mw != b_mw ? (a_mw < b_mw) - (a_mw > b_mw) : a - b;
}

void fleets_open(const Board *board, Player *player)
{
    const UnitKind *kinds =
        unit_kinds(player->arena, board->market, player->area, &player->fleet_count);
    player->fleets = ARENA_ARRAY(player->arena, Fleet, player->fleet_count);
    player->largest_first = ARENA_ARRAY(player->arena, int, player->fleet_count);
    for (int f = 0; f < player->fleet_count; f++) {
        bool on[PERIODS_MAX];
        unit_always_on(board->market, kinds[f].unit, on);
        player->fleets[f].kind = &kinds[f];
        fleet_crew(player, &player->fleets[f], on, NULL)->count = kinds[f].count;
        player->largest_first[f] = f;
    }
    qsort_r(player->largest_first, player->fleet_count, sizeof(int), larger_units_first,
            player->fleets);
}

Crew *fleet_largest_crew(const Fleet *fleet)
{
    Crew *largest = fleet->crews;
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next)
        largest = crew->count > largest->count ? crew : largest;
    return largest;
}

void fleet_drop_empty(Player *player, Fleet *fleet)
{
    for (Crew **place = &fleet->crews; *place != NULL;) {
        Crew *crew = *place;
        if (crew->count > 0) {
            place = &crew->next;
            continue;
        }
        *place = crew->next;
        crew->next = player->spare_crews;
        player->spare_crews = crew;
    }
}

/* Output displaces imports, so against a security limit it counts by the difference. */
double fleet_factor(const Player *player, const Fleet *fleet, int good)
{
    if (good < TRADED_GOODS)
        return good == GOOD_ENERGY;
    const SecurityLimit *limit = &player->area->security[good - TRADED_GOODS];
    return limit->import - limit->unit_factors[fleet->kind->first_unit];
}

void fleet_prices(const Player *player, const Fleet *fleet, double *price)
{
    int periods = fleet->kind->period_count;
    memcpy(price, player->goods[GOOD_ENERGY].own_price, periods * sizeof *price);
    for (int g = TRADED_GOODS; g < player->good_count; g++) {
        double factor = fleet_factor(player, fleet, g);
        for (int t = 0; t < periods; t++)
            price[t] += factor * player->goods[g].own_price[t];
    }
}

double crew_cost(const UnitKind *kind, const Crew *crew)
{
    double cost = kind_start_costs(kind, crew->on);
    double last_mw = -1, last_cost = 0; /* most units sit still for most of the day */
    for (int t = 0; t < kind->period_count; t++) {
        if (!crew->on[t])
            continue;
        if (crew->mw[t] != last_mw) {
            last_mw = crew->mw[t];
            last_cost = unit_hourly_cost(kind->unit, last_mw);
        }
        cost += last_cost;
    }
    return cost;
}
