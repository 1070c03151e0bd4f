#include "outline.h"

#include "../hull.h"
#include "base/numbers.h"
#include "base/stopwatch.h"
#include "merit_order.h"
#include "model/limits.h"
#include "model/series.h"

/* Of the time left. Prices can be cut short, and the dispatch cannot. */
static const double HULL_SHARE_OF_TIME = 0.3;
/* Units are planned for this much more than they give in the mixed plans, whose ramps and holds are
 * looser than those of whole plans. */
static const double MARGIN = 0.01;
/* Mixing takes about the cube of areas times periods, so beyond this it is done by the hour. */
enum { AREA_PERIODS_MAX = 400 };

static void spread(const Market *market, int span, const double *coarse, double *series)
{
    for (int t = 0; t < market->period_count; t++)
        series[t] = coarse[t / span];
}

static void spread_area_prices(const Market *market, int span, const Area *area,
                               const AreaResult *coarse, AreaResult *prices)
{
    const AreaMultipliers *from = &coarse->hull_multipliers;
    AreaMultipliers *to = &prices->hull_multipliers;
    spread(market, span, coarse->hull_energy_price, prices->hull_energy_price);
    spread(market, span, coarse->hull_certificate_price, prices->hull_certificate_price);
    spread(market, span, from->quota_price, to->quota_price);
    spread(market, span, from->delivered_certificate_price, to->delivered_certificate_price);
    spread(market, span, from->reserve_price, to->reserve_price);
    for (int s = 0; s < area->security_count; s++)
        spread(market, span, from->security_price[s], to->security_price[s]);
    to->given = true;
}

static double net_load_mw(const Area *area, int t)
{
    return area->load_mw[t] - area->renewables_mw[t];
}

/* What happens within a coarse period is left to the area's own units. Reserve is held on top of
 * the rise that they are making already. */
static Cover cover_wanted(const Market *market, int span, const Area *area, const Area *coarse_area,
                          const double *units_mw)
{
    Cover wanted = {0};
    int last = market->period_count / span - 1;
    for (int t = 0; t < market->period_count; t++) {
        int now = t / span;
        double reserve_mw = area_reserve_mw(area, t);
        wanted.mw[NEED_REACH][t] = (1 + MARGIN) * units_mw[now] + reserve_mw +
                                   net_load_mw(area, t) - net_load_mw(coarse_area, now);
        double rise_mw = (units_mw[now + (now < last)] - units_mw[now - (now > 0)]) / (2 * span);
        wanted.mw[NEED_RISE][t] = reserve_mw > 0 ? reserve_mw + larger(rise_mw, 0) : 0;
    }
    return wanted;
}

static Outline spread_outline(Arena *arena, Day day, Day coarse, const Hull *hull)
{
    const Market *market = day.market;
    int span = market->period_count / coarse.market->period_count;
    Outline outline = {ARENA_ARRAY(arena, Cover, market->area_count),
                       new_series_list(arena, market, market->line_count)};
    for (int a = 0; a < market->area_count; a++) {
        const Area *area = &market->areas[a];
        spread_area_prices(market, span, area, &coarse.result->areas[a], &day.result->areas[a]);
        outline.wanted[a] =
            cover_wanted(market, span, area, &coarse.market->areas[a], hull->units_mw[a]);
    }
    for (int l = 0; l < market->line_count; l++)
        spread(market, span, hull->flow_mw[l], outline.flow_mw[l]);
    for (int c = 0; c < market->corridor_count; c++)
        spread(market, span, coarse.result->corridors[c].hull_price,
               day.result->corridors[c].hull_price);
    day.result->has_hull_prices = true;
    return outline;
}

bool outline_day(Arena *arena, Day day, double deadline_s, Outline *outline)
{
    bool is_large = day.market->area_count * day.market->period_count > AREA_PERIODS_MAX;
    Day coarse = is_large ? hour_by_hour(arena, day) : day;
    const double *duals = merit_order_duals(arena, coarse, deadline_s);
    if (duals == NULL)
        return false;
    double now_s = stopwatch_now_s();
    Hull hull = hull_find(arena, coarse, duals, now_s + HULL_SHARE_OF_TIME * (deadline_s - now_s));
    *outline = spread_outline(arena, day, coarse, &hull);
    return true;
}
