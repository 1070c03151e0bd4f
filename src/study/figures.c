#include "figures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "format/text_buffer.h"
#include "model/limits.h"
#include "model/pricing.h"

static int compare_ids(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Roster roster_new(Arena *arena, const Market *market)
{
    Roster roster = {market->area_count, ARENA_ARRAY(arena, const char *, market->area_count),
                     ARENA_ARRAY(arena, bool, market->area_count)};
    for (int a = 0; a < roster.count; a++)
        roster.ids[a] = market->areas[a].id;
    qsort(roster.ids, roster.count, sizeof *roster.ids, compare_ids);
    for (int l = 0; l < market->line_count; l++)
        roster.sells[roster_find(&roster, market->areas[market->lines[l].from].id)] = true;
    return roster;
}

int roster_find(const Roster *roster, const char *id)
{
    const char **found = bsearch(&id, roster->ids, roster->count, sizeof id, compare_ids);
    return found != NULL ? (int)(found - roster->ids) : -1;
}

static void add_purchase(AreaFigures *buyer, int seller, double mwh)
{
    Purchase *at = buyer->purchases;
    const Purchase *end = at + buyer->purchase_count;
    while (at < end && at->seller < seller)
        at++;
    if (at == end || at->seller != seller) {
        memmove(at + 1, at, (end - at) * sizeof *at);
        *at = (Purchase){.seller = seller};
        buyer->purchase_count++;
    }
    at->mwh += mwh;
}

static void list_purchases(Arena *arena, const Roster *roster, const Market *market,
                           const Settlement *settlement, int area, AreaFigures *buyer)
{
    int inbound_count = 0;
    for (int l = 0; l < market->line_count; l++)
        inbound_count += market->lines[l].to == area;
    buyer->purchases = ARENA_ARRAY(arena, Purchase, inbound_count);
    for (int l = 0; l < market->line_count; l++) {
        if (market->lines[l].to == area)
            add_purchase(buyer, roster_find(roster, market->areas[market->lines[l].from].id),
                         settlement->lines[l].green_mwh + settlement->lines[l].other_mwh);
    }
}

static AreaFigures area_figures(const Market *market, const Area *area, const AreaResult *cleared,
                                const AreaSettlement *settled)
{
    int periods = market->period_count;
    double unused_mw =
        sum_of(area->renewables_mw, periods) - sum_of(cleared->renewable_mw, periods);
    double reserve_mw = 0;
    for (int t = 0; t < periods; t++)
        reserve_mw += area_reserve_mw(area, t);
    double discharge_mw = area->storage_count > 0 ? 0 : NAN;
    for (int s = 0; s < area->storage_count; s++)
        discharge_mw += sum_of(cleared->storage[s].discharge_mw, periods);
    double short_mw = reserve_mw > 0 ? sum_of(cleared->reserve_short_mw, periods) : NAN;
    const QuotaPosition *quota = &settled->quota;
    return (AreaFigures){
        .energy_price = sum_of(cleared->energy_price, periods) / periods,
        .certificate_price = sum_of(cleared->certificate_price, periods) / periods,
        .sold_mwh = settled->sales.green_mwh + settled->sales.other_mwh,
        .bought_mwh = settled->purchases.green_mwh + settled->purchases.other_mwh,
        .green_sold_mwh = settled->sales.green_mwh,
        .green_bought_mwh = settled->purchases.green_mwh,
        .quota_fulfilment = quota->owed_mwh > 0 ? 1 - quota->shortfall_mwh / quota->owed_mwh : NAN,
        .quota_shortfall_mwh = quota->shortfall_mwh,
        .curtailment_mwh = larger(unused_mw, 0) * market->period_hours,
        .lost_load_mwh = sum_of(cleared->lost_load_mw, periods) * market->period_hours,
        .quota_mwh = quota->owed_mwh,
        .reserve_price = reserve_mw > 0 ? sum_of(cleared->reserve_price, periods) / periods : NAN,
        .reserve_short_mwh = short_mw * market->period_hours,
        .discharge_mwh = discharge_mw * market->period_hours,
        .profit = cleared->profit,
    };
}

static const char *warning_codes(Arena *arena, const Result *result)
{
    TextBuffer codes = {.arena = arena};
    for (const Warning *warning = result->warnings; warning != NULL; warning = warning->next) {
        const Warning *first = result->warnings;
        while (strcmp(first->code, warning->code) != 0)
            first = first->next;
        if (first == warning) {
            text_buffer_add(&codes, codes.size > 0 ? " " : "");
            text_buffer_add(&codes, warning->code);
        }
    }
    return codes.size > 0 ? codes.bytes : "";
}

static CorridorFigures *corridor_figures(Arena *arena, const Market *market, const Result *result)
{
    CorridorFigures *corridors = ARENA_ARRAY(arena, CorridorFigures, market->corridor_count);
    for (int c = 0; c < market->corridor_count; c++) {
        const double *price = corridor_price(&result->corridors[c], result->pricing);
        corridors[c] =
            (CorridorFigures){arena_strdup(arena, market->corridors[c].id),
                              sum_of(price, market->period_count) / market->period_count};
    }
    qsort(corridors, market->corridor_count, sizeof *corridors, compare_ids);
    return corridors;
}

Figures *figures_new(Arena *arena, const Roster *roster, const Market *market, const Result *result,
                     const Settlement *settlement)
{
    Figures *figures = ARENA_ARRAY(arena, Figures, 1);
    *figures = (Figures){
        .method = result->method,
        .pricing = result->pricing,
        .cost = result->cost,
        .gap = result_gap(result),
        .warnings = warning_codes(arena, result),
        .areas = ARENA_ARRAY(arena, AreaFigures, roster->count),
        .corridor_count = market->corridor_count,
        .corridors = corridor_figures(arena, market, result),
    };
    for (int a = 0; a < market->area_count; a++) {
        int place = roster_find(roster, market->areas[a].id);
        AreaFigures *area = &figures->areas[place];
        *area = area_figures(market, &market->areas[a], &result->areas[a], &settlement->areas[a]);
        if (!roster->sells[place])
            area->certificate_price = NAN;
        list_purchases(arena, roster, market, settlement, a, area);
    }
    return figures;
}

double purchase_split(const AreaFigures *buyer, const Purchase *purchase)
{
    return buyer->bought_mwh > 0 ? purchase->mwh / buyer->bought_mwh : NAN;
}
