#include "model/noon.h"

#include <math.h>

#include "base/numbers.h"

/* Each new period is the mean of `span` old ones, counted round the day from `first`. */
typedef struct {
    Arena *arena;
    int old_count, first, span;
} Sampling;

static double *sampled(const Sampling *sampling, const double *series)
{
    int count = sampling->old_count / sampling->span;
    double *means = ARENA_ARRAY(sampling->arena, double, count);
    for (int t = 0; t < count; t++) {
        int first = (sampling->first + t * sampling->span) % sampling->old_count;
        means[t] = sum_of(series + first, sampling->span) / sampling->span;
    }
    return means;
}

static void sample(const Sampling *sampling, double **series)
{
    *series = sampled(sampling, *series);
}

static Offer *sampled_offers(const Sampling *sampling, const Offer *offers, int count)
{
    Offer *copies = arena_copy(sampling->arena, offers, count, sizeof *offers);
    for (int s = 0; s < count; s++) {
        sample(sampling, &copies[s].mw);
        sample(sampling, &copies[s].price);
    }
    return copies;
}

static void sample_area(const Sampling *sampling, Area *area)
{
    sample(sampling, &area->load_mw);
    sample(sampling, &area->renewables_mw);
    sample(sampling, &area->reserve_mw);
    sample(sampling, &area->certificate_min_mw);
    sample(sampling, &area->certificate_max_mw);
    area->sell = sampled_offers(sampling, area->sell, area->sell_count);
    area->buy = sampled_offers(sampling, area->buy, area->buy_count);
    area->security =
        arena_copy(sampling->arena, area->security, area->security_count, sizeof(SecurityLimit));
    for (int s = 0; s < area->security_count; s++)
        sample(sampling, &area->security[s].limit_mw);
    area->units = arena_copy(sampling->arena, area->units, area->unit_count, sizeof(Unit));
    for (int u = 0; u < area->unit_count; u++)
        sample(sampling, &area->units[u].available_mw);
}

/* A hold that fitted the old periods may not fit the new, so holds are dropped. */
static Market *sampled_market(const Sampling *sampling, const Market *old)
{
    Arena *arena = sampling->arena;
    Market *market = arena_copy(arena, old, 1, sizeof *old);
    market->period_count /= sampling->span;
    market->period_hours *= sampling->span;
    market->areas = arena_copy(arena, old->areas, old->area_count, sizeof(Area));
    for (int a = 0; a < market->area_count; a++)
        sample_area(sampling, &market->areas[a]);
    market->lines = arena_copy(arena, old->lines, old->line_count, sizeof(Line));
    for (int l = 0; l < market->line_count; l++) {
        sample(sampling, &market->lines[l].min_mw);
        sample(sampling, &market->lines[l].max_mw);
        market->lines[l].hold_hours = 0;
    }
    market->corridors = arena_copy(arena, old->corridors, old->corridor_count, sizeof(Corridor));
    for (int c = 0; c < market->corridor_count; c++)
        sample(sampling, &market->corridors[c].max_mw);
    return market;
}

static Day with_sampled_contracts(const Sampling *sampling, const Market *market, const Result *old)
{
    Result *result = result_new(sampling->arena, market);
    for (int l = 0; l < market->line_count; l++)
        result->lines[l].contract_mw = sampled(sampling, old->lines[l].contract_mw);
    for (int c = 0; c < market->contract_count; c++)
        result->contracts[c].mw = sampled(sampling, old->contracts[c].mw);
    return (Day){market, result};
}

/* Limits and contracts may jump at midnight, where no line's ramp could follow them. */
Day noon_to_noon(Arena *arena, Day day)
{
    Sampling sampling = {arena, day.market->period_count, day.market->period_count / 2, 1};
    Market *market = sampled_market(&sampling, day.market);
    for (int a = 0; a < market->area_count; a++)
        for (int u = 0; u < market->areas[a].unit_count; u++)
            market->areas[a].units[u].initial = (UnitState){.hours = INFINITY};
    for (int l = 0; l < market->line_count; l++) {
        market->lines[l].has_initial = false;
        market->lines[l].ramp_mw_per_hour = INFINITY;
    }
    return with_sampled_contracts(&sampling, market, day.result);
}

Day hour_by_hour(Arena *arena, Day day)
{
    Sampling sampling = {arena, day.market->period_count, 0, day.market->period_count / 24};
    return with_sampled_contracts(&sampling, sampled_market(&sampling, day.market), day.result);
}
