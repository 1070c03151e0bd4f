#include "model/market.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"

/* A digest of an item's content, blind to its id. Where the order of parts must not matter, their
 * prints are added. */
typedef uint64_t Print;

typedef struct {
    Print print;
    const char *id;
    int index; /* where the item was */
} Key;

static Print mixed(Print print, uint64_t bits)
{
    Rng stirred = {print};
    Rng both = {rng_next(&stirred) ^ bits};
    return rng_next(&both);
}

static Print with_numbers(Print print, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        print = mixed(print, bits);
    }
    return print;
}

static int compare_keys(const void *left, const void *right)
{
    const Key *a = left;
    const Key *b = right;
    if (a->print != b->print)
        return a->print < b->print ? -1 : 1;
    return strcmp(a->id, b->id);
}

/* Puts the items where their keys, already sorted, say. */
static void rearrange(Arena *arena, const Key *keys, void *items, int count, size_t size)
{
    const char *before = arena_copy(arena, items, count, size);
    for (int i = 0; i < count; i++)
        memcpy((char *)items + i * size, before + keys[i].index * size, size);
}

/* Sorts the keys and the items with them; returns the print of the whole list. */
static Print sort_items(Arena *arena, Key *keys, void *items, int count, size_t size)
{
    qsort(keys, count, sizeof *keys, compare_keys);
    rearrange(arena, keys, items, count, size);
    Print print = 0;
    for (int i = 0; i < count; i++)
        print = mixed(print, keys[i].print);
    return print;
}

static Print unit_print(const Unit *unit, int period_count)
{
    const double numbers[] = {unit->min_mw,
                              unit->max_mw,
                              unit->no_load_cost,
                              unit->start_cost,
                              unit->ramp_up_mw_per_hour,
                              unit->ramp_down_mw_per_hour,
                              unit->min_up_hours,
                              unit->min_down_hours,
                              unit->must_run,
                              unit->initial.given,
                              unit->initial.on,
                              unit->initial.mw,
                              unit->initial.hours};
    Print print = with_numbers(0, numbers, COUNT_OF(numbers));
    for (int s = 0; s < unit->step_count; s++)
        print = with_numbers(print, (double[]){unit->steps[s].to_mw, unit->steps[s].price}, 2);
    return with_numbers(print, unit->available_mw, period_count);
}

static Print sort_security(Arena *arena, Area *area, const Key *units, int period_count)
{
    Key *keys = ARENA_ARRAY(arena, Key, area->security_count);
    for (int s = 0; s < area->security_count; s++) {
        const SecurityLimit *limit = &area->security[s];
        const double factors[] = {limit->thermal, limit->renewable, limit->import, limit->load};
        Print print = with_numbers(0, factors, COUNT_OF(factors));
        for (int u = 0; u < area->unit_count; u++)
            print += with_numbers(units[u].print, &limit->unit_factors[u], 1);
        keys[s] = (Key){with_numbers(print, limit->limit_mw, period_count), limit->id, s};
    }
    return sort_items(arena, keys, area->security, area->security_count, sizeof *area->security);
}

static Print sort_units_and_security(Arena *arena, Area *area, int period_count)
{
    Key *keys = ARENA_ARRAY(arena, Key, area->unit_count);
    for (int u = 0; u < area->unit_count; u++)
        keys[u] = (Key){unit_print(&area->units[u], period_count), area->units[u].id, u};
    Print security = sort_security(arena, area, keys, period_count);
    for (int s = 0; s < area->security_count; s++)
        for (int u = 0; u < area->unit_count; u++)
            keys[u].print = with_numbers(keys[u].print, &area->security[s].unit_factors[u], 1);
    Print units = sort_items(arena, keys, area->units, area->unit_count, sizeof *area->units);
    for (int s = 0; s < area->security_count; s++)
        rearrange(arena, keys, area->security[s].unit_factors, area->unit_count, sizeof(double));
    return mixed(security, units);
}

static Print sort_offers(Arena *arena, Offer *offers, int count, int period_count)
{
    Key *keys = ARENA_ARRAY(arena, Key, count);
    for (int i = 0; i < count; i++) {
        Print print = with_numbers(offers[i].green, offers[i].mw, period_count);
        keys[i] = (Key){with_numbers(print, offers[i].price, period_count), offers[i].id, i};
    }
    return sort_items(arena, keys, offers, count, sizeof *offers);
}

/* Sorts the area's own lists, and returns its print. */
static Print sort_within_area(Arena *arena, Area *area, int period_count)
{
    const double numbers[] = {area->retail_price,     area->quota.share, area->quota.penalty,
                              area->quota.by_period,  area->today_share, area->renewable_price,
                              area->certificate_floor};
    const double *series[] = {area->load_mw, area->renewables_mw, area->certificate_min_mw,
                              area->certificate_max_mw};
    Print print = sort_units_and_security(arena, area, period_count);
    print = mixed(print, sort_offers(arena, area->sell, area->sell_count, period_count));
    print = mixed(print, sort_offers(arena, area->buy, area->buy_count, period_count));
    for (int i = 0; i < COUNT_OF(series); i++)
        print = with_numbers(print, series[i], period_count);
    return with_numbers(print, numbers, COUNT_OF(numbers));
}

static Print contract_print(const Contract *contract)
{
    const double numbers[] = {contract->energy_mwh,    contract->delivered_mwh,
                              contract->daily_min_mwh, contract->daily_max_mwh,
                              contract->certificates,  contract->has_price,
                              contract->price};
    return with_numbers(0, numbers, COUNT_OF(numbers));
}

/* Each line's print covers its contracts, but not its ends. */
static Key *line_keys(Arena *arena, const Market *market)
{
    Key *keys = ARENA_ARRAY(arena, Key, market->line_count);
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        const double numbers[] = {line->loss,       line->tariff,      line->ramp_mw_per_hour,
                                  line->hold_hours, line->has_initial, line->initial_mw,
                                  line->green_only};
        Print print = with_numbers(0, numbers, COUNT_OF(numbers));
        print = with_numbers(print, line->min_mw, market->period_count);
        keys[l] = (Key){with_numbers(print, line->max_mw, market->period_count), line->id, l};
    }
    for (int c = 0; c < market->contract_count; c++)
        keys[market->contracts[c].line].print += contract_print(&market->contracts[c]);
    return keys;
}

/* Sorts the keys, and counts those equal to the one before. */
static int sort_and_count_ties(Key *keys, int count)
{
    qsort(keys, count, sizeof *keys, compare_keys);
    int ties = 0;
    for (int i = 1; i < count; i++)
        ties += keys[i].print == keys[i - 1].print;
    return ties;
}

/* Mixes each area's lines and neighbours into its print. */
static void look_at_neighbours(const Market *market, const Key *lines, Key *areas, Print *prints,
                               Print *seen)
{
    for (int a = 0; a < market->area_count; a++) {
        prints[areas[a].index] = areas[a].print;
        seen[a] = 0;
    }
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        seen[line->from] += mixed(lines[l].print, prints[line->to]);
        seen[line->to] += mixed(~lines[l].print, prints[line->from]);
    }
    for (int a = 0; a < market->area_count; a++)
        areas[a].print = mixed(areas[a].print, seen[areas[a].index]);
}

/* Alike areas are told apart by their places in the network. Where that leaves twins, one is
 * singled out and its neighbours follow it, so either choice gives the same numbers. */
static void order_areas(Arena *arena, const Market *market, const Key *lines, Key *areas)
{
    Print *prints = ARENA_ARRAY(arena, Print, market->area_count);
    Print *seen = ARENA_ARRAY(arena, Print, market->area_count);
    int ties = sort_and_count_ties(areas, market->area_count);
    while (ties > 0) {
        int ties_before = ties;
        look_at_neighbours(market, lines, areas, prints, seen);
        ties = sort_and_count_ties(areas, market->area_count);
        if (ties < ties_before)
            continue;
        Key *twin = areas;
        while (twin[0].print != twin[1].print)
            twin++;
        twin->print = mixed(twin->print, 0);
        ties = sort_and_count_ties(areas, market->area_count);
    }
}

static int *new_places(Arena *arena, const Key *keys, int count)
{
    int *places = ARENA_ARRAY(arena, int, count);
    for (int i = 0; i < count; i++)
        places[keys[i].index] = i;
    return places;
}

static void sort_areas(Arena *arena, Market *market, const Key *lines)
{
    Key *keys = ARENA_ARRAY(arena, Key, market->area_count);
    for (int a = 0; a < market->area_count; a++)
        keys[a] = (Key){sort_within_area(arena, &market->areas[a], market->period_count),
                        market->areas[a].id, a};
    order_areas(arena, market, lines, keys);
    rearrange(arena, keys, market->areas, market->area_count, sizeof *market->areas);
    const int *places = new_places(arena, keys, market->area_count);
    for (int l = 0; l < market->line_count; l++) {
        market->lines[l].from = places[market->lines[l].from];
        market->lines[l].to = places[market->lines[l].to];
    }
}

static void sort_lines_and_contracts(Arena *arena, Market *market, Key *lines)
{
    for (int l = 0; l < market->line_count; l++)
        lines[l].print = mixed(mixed(lines[l].print, market->lines[l].from), market->lines[l].to);
    sort_items(arena, lines, market->lines, market->line_count, sizeof *market->lines);
    const int *places = new_places(arena, lines, market->line_count);
    Key *keys = ARENA_ARRAY(arena, Key, market->contract_count);
    for (int c = 0; c < market->contract_count; c++) {
        Contract *contract = &market->contracts[c];
        contract->line = places[contract->line];
        keys[c] = (Key){mixed(contract_print(contract), contract->line), contract->id, c};
    }
    sort_items(arena, keys, market->contracts, market->contract_count, sizeof *market->contracts);
}

void market_sort(Arena *arena, Market *market)
{
    Key *lines = line_keys(arena, market);
    sort_areas(arena, market, lines);
    sort_lines_and_contracts(arena, market, lines);
}
