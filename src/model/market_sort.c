#include "model/market.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"
#include "model/limits.h"

/* A digest of an item's content, blind to its id. Where the order of parts must not matter, their
 * prints are added. */
typedef uint64_t Print;

typedef struct {
    Print print;
    const char *id;
    int index;  /* where the item was */
    Print kind; /* comes before the print, so that alike units are neighbours */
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
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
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

/* A unit's single numbers, as far as they bear on the day. */
typedef struct {
    double of[18];
} Traits;

static Traits unit_traits(const Market *market, const Unit *unit)
{
    UnitLimits limits = unit_limits(market, unit);
    bool may_be_warm = unit->initial.given && !unit->initial.on && unit->cold_start_count > 0;
    double coldest_hours =
        may_be_warm ? unit->cold_starts[unit->cold_start_count - 1].after_hours : 0;
    return (Traits){{unit->min_mw, unit->max_mw, unit->step_count, unit->no_load_cost,
                     unit->start_cost, unit->cold_start_count, unit->must_run, unit->initial.given,
                     unit->initial.on, unit->initial.mw,
                     smaller(unit->initial.hours, coldest_hours), limits.up_mw, limits.down_mw,
                     limits.start_mw, limits.stop_mw, limits.up_periods, limits.down_periods,
                     limits.held_periods}};
}

static bool same_numbers(const double *a, const double *b, int count)
{
    int i = 0;
    while (i < count && a[i] == b[i])
        i++;
    return i == count;
}

bool units_alike(const Market *market, const Unit *a, const Unit *b)
{
    Traits first = unit_traits(market, a);
    Traits second = unit_traits(market, b);
    bool same = same_numbers(first.of, second.of, COUNT_OF(first.of));
    for (int s = 0; same && s < a->step_count; s++)
        same = a->steps[s].to_mw == b->steps[s].to_mw && a->steps[s].price == b->steps[s].price;
    for (int k = 0; same && k < a->cold_start_count; k++)
        same = a->cold_starts[k].after_hours == b->cold_starts[k].after_hours &&
               a->cold_starts[k].cost == b->cold_starts[k].cost;
    return same && same_numbers(a->available_mw, b->available_mw, market->period_count);
}

static Key unit_key(const Market *market, const Unit *unit, int index)
{
    Traits traits = unit_traits(market, unit);
    Print kind = with_numbers(0, traits.of, COUNT_OF(traits.of));
    for (int s = 0; s < unit->step_count; s++)
        kind = with_numbers(kind, (double[]){unit->steps[s].to_mw, unit->steps[s].price}, 2);
    for (int k = 0; k < unit->cold_start_count; k++) {
        const ColdStart *start = &unit->cold_starts[k];
        kind = with_numbers(kind, (double[]){start->after_hours, start->cost}, 2);
    }
    kind = with_numbers(kind, unit->available_mw, market->period_count);
    const double rest[] = {unit->ramp_up_mw_per_hour, unit->ramp_down_mw_per_hour,
                           unit->min_up_hours, unit->min_down_hours, unit->initial.hours};
    return (Key){with_numbers(kind, rest, COUNT_OF(rest)), unit->id, index, kind};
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
        keys[s] = (Key){with_numbers(print, limit->limit_mw, period_count), limit->id, s, 0};
    }
    return sort_items(arena, keys, area->security, area->security_count, sizeof *area->security);
}

static Print sort_units_and_security(Arena *arena, const Market *market, Area *area)
{
    Key *keys = ARENA_ARRAY(arena, Key, area->unit_count);
    for (int u = 0; u < area->unit_count; u++)
        keys[u] = unit_key(market, &area->units[u], u);
    Print security = sort_security(arena, area, keys, market->period_count);
    for (int u = 0; u < area->unit_count; u++) {
        Print factors = 0;
        for (int s = 0; s < area->security_count; s++)
            factors = with_numbers(factors, &area->security[s].unit_factors[u], 1);
        keys[u].print = factors << 32 | mixed(keys[u].print, factors) >> 32;
    }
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
        print = with_numbers(print, &offers[i].max_mwh, offers[i].has_max_mwh);
        keys[i] = (Key){with_numbers(print, offers[i].price, period_count), offers[i].id, i, 0};
    }
    return sort_items(arena, keys, offers, count, sizeof *offers);
}

static Print sort_storage(Arena *arena, Area *area)
{
    Key *keys = ARENA_ARRAY(arena, Key, area->storage_count);
    for (int s = 0; s < area->storage_count; s++) {
        const Storage *store = &area->storage[s];
        const double numbers[] = {store->charge_mw,  store->discharge_mw, store->energy_mwh,
                                  store->efficiency, store->initial_mwh,  store->final_mwh,
                                  store->price};
        keys[s] = (Key){with_numbers(0, numbers, COUNT_OF(numbers)), store->id, s, 0};
    }
    return sort_items(arena, keys, area->storage, area->storage_count, sizeof *area->storage);
}

/* Sorts the area's own lists, and returns its print. */
static Print sort_within_area(Arena *arena, const Market *market, Area *area)
{
    int period_count = market->period_count;
    const double numbers[] = {area->retail_price,      area->quota.share,  area->quota.penalty,
                              area->quota.by_period,   area->today_share,  area->renewable_price,
                              area->certificate_floor, area->reserve_share};
    const double *series[] = {area->load_mw, area->renewables_mw, area->certificate_min_mw,
                              area->certificate_max_mw, area->reserve_mw};
    Print print = sort_units_and_security(arena, market, area);
    print = mixed(print, sort_offers(arena, area->sell, area->sell_count, period_count));
    print = mixed(print, sort_offers(arena, area->buy, area->buy_count, period_count));
    print = mixed(print, sort_storage(arena, area));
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

static Print corridor_print(const Market *market, const Corridor *corridor, const Key *lines)
{
    Print print = with_numbers(0, corridor->max_mw, market->period_count);
    for (int k = 0; k < corridor->term_count; k++)
        print += with_numbers(lines[corridor->terms[k].line].print, &corridor->terms[k].factor, 1);
    return print;
}

static void mark_corridors(Arena *arena, const Market *market, Key *lines)
{
    const Key *unmarked = arena_copy(arena, lines, market->line_count, sizeof *lines);
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        Print print = corridor_print(market, corridor, unmarked);
        for (int k = 0; k < corridor->term_count; k++)
            lines[corridor->terms[k].line].print +=
                with_numbers(print, &corridor->terms[k].factor, 1);
    }
}

/* Each line's print covers its contracts and corridors, but not its ends. */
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
        keys[l] = (Key){with_numbers(print, line->max_mw, market->period_count), line->id, l, 0};
    }
    for (int c = 0; c < market->contract_count; c++)
        keys[market->contracts[c].line].print += contract_print(&market->contracts[c]);
    mark_corridors(arena, market, keys);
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
        keys[a] =
            (Key){sort_within_area(arena, market, &market->areas[a]), market->areas[a].id, a, 0};
    order_areas(arena, market, lines, keys);
    rearrange(arena, keys, market->areas, market->area_count, sizeof *market->areas);
    const int *places = new_places(arena, keys, market->area_count);
    for (int l = 0; l < market->line_count; l++) {
        market->lines[l].from = places[market->lines[l].from];
        market->lines[l].to = places[market->lines[l].to];
    }
}

/* Returns each line's new place. */
static const int *sort_lines(Arena *arena, Market *market, Key *lines)
{
    for (int l = 0; l < market->line_count; l++)
        lines[l].print = mixed(mixed(lines[l].print, market->lines[l].from), market->lines[l].to);
    sort_items(arena, lines, market->lines, market->line_count, sizeof *market->lines);
    return new_places(arena, lines, market->line_count);
}

static void sort_contracts(Arena *arena, Market *market, const int *places)
{
    Key *keys = ARENA_ARRAY(arena, Key, market->contract_count);
    for (int c = 0; c < market->contract_count; c++) {
        Contract *contract = &market->contracts[c];
        contract->line = places[contract->line];
        keys[c] = (Key){mixed(contract_print(contract), contract->line), contract->id, c, 0};
    }
    sort_items(arena, keys, market->contracts, market->contract_count, sizeof *market->contracts);
}

static int compare_terms(const void *a, const void *b)
{
    return ((const CorridorTerm *)a)->line - ((const CorridorTerm *)b)->line;
}

static void sort_corridors(Arena *arena, Market *market, const int *places)
{
    Key *keys = ARENA_ARRAY(arena, Key, market->corridor_count);
    for (int c = 0; c < market->corridor_count; c++) {
        Corridor *corridor = &market->corridors[c];
        Print print = with_numbers(0, corridor->max_mw, market->period_count);
        for (int k = 0; k < corridor->term_count; k++) {
            CorridorTerm *term = &corridor->terms[k];
            term->line = places[term->line];
            print += with_numbers(term->line, &term->factor, 1);
        }
        qsort(corridor->terms, corridor->term_count, sizeof *corridor->terms, compare_terms);
        keys[c] = (Key){print, corridor->id, c, 0};
    }
    sort_items(arena, keys, market->corridors, market->corridor_count, sizeof *market->corridors);
}

void market_sort(Arena *arena, Market *market)
{
    Key *lines = line_keys(arena, market);
    sort_areas(arena, market, lines);
    const int *line_places = sort_lines(arena, market, lines);
    sort_contracts(arena, market, line_places);
    sort_corridors(arena, market, line_places);
}
