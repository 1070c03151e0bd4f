/* The market-power screen: each seller in turn marks up its offers, the market clears on them, and
 * profits are reckoned at the true costs. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "market_copy.h"
#include "points.h"

enum { SELLER_FIELD, MARKUP_FIELD };

static void plan(Study *study, Problems *problems)
{
    const Roster *roster = &study->roster;
    const StudySpec *spec = study->spec;
    int seller_count = 0;
    for (int a = 0; a < roster->count; a++)
        seller_count += roster->sells[a];
    if (!points_new_with_baseline(study, seller_count * spec->markup_count, "seller", problems))
        return;
    Point *point = &study->points[1];
    for (int a = 0; a < roster->count; a++) {
        for (int m = 0; roster->sells[a] && m < spec->markup_count; m++, point++) {
            point->settings[SELLER_FIELD] = text_setting(roster->ids[a]);
            point->settings[MARKUP_FIELD] = number_setting(spec->markups[m]);
        }
    }
}

static void mark_up_unit(Arena *arena, Unit *unit, double markup, Range limits)
{
    unit->no_load_cost += markup * fabs(unit->no_load_cost);
    unit->start_cost *= 1 + markup;
    unit->cold_starts =
        arena_copy(arena, unit->cold_starts, unit->cold_start_count, sizeof(ColdStart));
    for (int c = 0; c < unit->cold_start_count; c++)
        unit->cold_starts[c].cost *= 1 + markup;
    unit->steps = arena_copy(arena, unit->steps, unit->step_count, sizeof(CostStep));
    for (int s = 0; s < unit->step_count; s++)
        unit->steps[s].price = marked_up(unit->steps[s].price, markup, limits);
}

static void mark_up_area(Arena *arena, const Market *market, Area *area, double markup)
{
    Range limits = market->rules.energy_price_limits;
    area->units = arena_copy(arena, area->units, area->unit_count, sizeof(Unit));
    for (int u = 0; u < area->unit_count; u++)
        mark_up_unit(arena, &area->units[u], markup, limits);
    area->sell = arena_copy(arena, area->sell, area->sell_count, sizeof(Offer));
    for (int s = 0; s < area->sell_count; s++) {
        double *price =
            arena_copy(arena, area->sell[s].price, market->period_count, sizeof(double));
        for (int t = 0; t < market->period_count; t++)
            price[t] = marked_up(price[t], markup, limits);
        area->sell[s].price = price;
    }
    area->storage = arena_copy(arena, area->storage, area->storage_count, sizeof(Storage));
    for (int s = 0; s < area->storage_count; s++)
        area->storage[s].price = marked_up(area->storage[s].price, markup, limits);
    area->renewable_price = marked_up(area->renewable_price, markup, limits);

    /* A floor may not pass a quota's penalty, and without a quota the two are the same. */
    Range floors = {0, market->rules.certificate_price_limits.high};
    bool has_quota = area->quota.share > 0 || area->quota.penalty > area->certificate_floor;
    if (has_quota)
        floors.high = smaller(floors.high, area->quota.penalty);
    area->certificate_floor = marked_up(area->certificate_floor, markup, floors);
    if (!has_quota)
        area->quota.penalty = area->certificate_floor;
}

static Result *clear(PointWork *work)
{
    const Setting *settings = work->study->points[work->point].settings;
    const char *seller = settings[SELLER_FIELD].text;
    Market *offered = market_copy(work->arena, work->market, 0);
    for (int a = 0; seller != NULL && a < offered->area_count; a++) {
        if (strcmp(offered->areas[a].id, seller) == 0)
            mark_up_area(work->arena, offered, &offered->areas[a], settings[MARKUP_FIELD].number);
    }
    Result *result = clear_market(work->arena, offered, &work->options, &work->problems);
    if (result != NULL)
        reckon_afresh(work->market, result);
    return result;
}

const KindOfStudy MARKET_POWER_STUDY = {.plan = plan, .clear = clear, .has_baseline = true};

ScreenFigures market_power_screen(const Study *study, const Point *point)
{
    const Figures *before = study->points[0].figures;
    const Figures *after = point->figures;
    int seller = roster_find(&study->roster, point->settings[SELLER_FIELD].text);
    double buyers_loss = 0;
    double others_gain = 0;
    for (int a = 0; a < study->roster.count; a++) {
        double gain = a == seller ? 0 : after->areas[a].profit - before->areas[a].profit;
        if (before->areas[a].bought_mwh > before->areas[a].sold_mwh || !study->roster.sells[a])
            buyers_loss -= gain;
        else
            others_gain += gain;
    }
    const AreaFigures *was = &before->areas[seller];
    const AreaFigures *is = &after->areas[seller];
    return (ScreenFigures){
        .seller_gain = is->profit - was->profit,
        .buyers_loss = buyers_loss,
        .other_sellers_gain = others_gain,
        .added_cost = after->cost - before->cost,
        .energy_price_change = is->energy_price - was->energy_price,
        .certificate_price_change = is->certificate_price - was->certificate_price,
        .sold_change_mwh = is->sold_mwh - was->sold_mwh,
        .gap = larger(before->gap, after->gap),
    };
}
