#include "inquiry.h"

#include <math.h>

#include "base/numbers.h"

/* An area's unknowns are a series for each of these codes, and then one for each security limit. */
enum { AREA_SERIES = TERM_SECURITY_PRICE };

/* Smaller factors are what arithmetic leaves of nothing. */
static const double LEAST_FACTOR = 1e-7;

/* A sum of many rounded prices misses by more than one of them does. */
static const double GREATEST_ERROR = 0.02;

Inquiry *inquiry_new(Arena *arena, const Market *market, const Result *result)
{
    int *first = ARENA_ARRAY(arena, int, market->area_count + 1);
    for (int a = 0; a < market->area_count; a++)
        first[a + 1] =
            first[a] + (AREA_SERIES + market->areas[a].security_count) * market->period_count;
    Inquiry *inquiry = ARENA_ARRAY(arena, Inquiry, 1);
    *inquiry = (Inquiry){
        .arena = arena,
        .market = market,
        .result = result,
        .accounts = area_accounts(arena, market, result),
        .first_unknown = first,
        .unknown_count = first[market->area_count] + market->corridor_count * market->period_count,
    };
    return inquiry;
}

AreaPrices inquiry_prices(const Inquiry *inquiry, int area)
{
    return area_prices(&inquiry->result->areas[area], inquiry->result->pricing);
}

static int unknown_of(const Inquiry *inquiry, int owner, int series, int period)
{
    return inquiry->first_unknown[owner] + series * inquiry->market->period_count + period;
}

Part price_part(const Inquiry *inquiry, TermCode code, int area, int period)
{
    AreaPrices prices = inquiry_prices(inquiry, area);
    const double *series[AREA_SERIES] = {
        [TERM_ENERGY_PRICE] = prices.energy,
        [TERM_CERTIFICATE_PRICE] = prices.certificate,
        [TERM_RESERVE_PRICE] = prices.multipliers->reserve_price,
        [TERM_QUOTA_PRICE] = prices.multipliers->quota_price,
        [TERM_DELIVERED_CERTIFICATE_PRICE] = prices.multipliers->delivered_certificate_price,
    };
    if (code == TERM_QUOTA_PRICE && !inquiry->market->areas[area].quota.by_period)
        period = 0; /* one price for the day */
    return (Part){.term = {code, NULL, area, period, 1, .value = series[code][period]},
                  .unknown = unknown_of(inquiry, area, (int)code, period)};
}

Part security_part(const Inquiry *inquiry, int area, int limit, int period)
{
    double price = inquiry_prices(inquiry, area).multipliers->security_price[limit][period];
    const char *id = inquiry->market->areas[area].security[limit].id;
    return (Part){.term = {TERM_SECURITY_PRICE, id, area, period, 1, .value = price},
                  .unknown = unknown_of(inquiry, area, AREA_SERIES + limit, period)};
}

Part corridor_part(const Inquiry *inquiry, int corridor, int period)
{
    const Result *result = inquiry->result;
    double price = corridor_price(&result->corridors[corridor], result->pricing)[period];
    const char *id = inquiry->market->corridors[corridor].id;
    return (Part){.term = {TERM_CORRIDOR_PRICE, id, NOWHERE, period, 1, .value = price},
                  .unknown = unknown_of(inquiry, inquiry->market->area_count, corridor, period)};
}

Part given_part(TermCode code, const char *id, double value)
{
    return (Part){.term = {code, id, NOWHERE, NOWHERE, 1, .value = value}, .unknown = NOWHERE};
}

void draft_begin(Inquiry *inquiry, Cause cause, const char *id)
{
    Indifference *draft = &inquiry->draft;
    *draft = (Indifference){cause, id, .part_room = draft->part_room, .parts = draft->parts};
}

static bool are_alike(const Part *a, const Part *b)
{
    return a->unknown == b->unknown && a->on_arrival == b->on_arrival &&
           a->term.linked == b->term.linked && a->term.code == b->term.code &&
           a->term.id == b->term.id && a->term.period == b->term.period &&
           a->term.value == b->term.value;
}

void draft_add(Inquiry *inquiry, Part part, double factor)
{
    Indifference *draft = &inquiry->draft;
    if (factor == 0)
        return;
    part.term.factor = factor;
    for (int p = 0; p < draft->part_count; p++) {
        if (are_alike(&draft->parts[p], &part)) {
            draft->parts[p].term.factor += factor;
            return;
        }
    }
    ARENA_RESERVE(inquiry->arena, draft->parts, draft->part_room, draft->part_count + 1);
    draft->parts[draft->part_count++] = part;
}

double indifference_sum(const Indifference *indifference)
{
    double sum = 0;
    for (int p = 0; p < indifference->part_count; p++)
        sum += indifference->parts[p].term.factor * indifference->parts[p].term.value;
    return sum;
}

double factor_of(const Indifference *indifference, int unknown)
{
    double factor = 0;
    for (int p = 0; p < indifference->part_count; p++) {
        if (indifference->parts[p].unknown == unknown)
            factor += indifference->parts[p].term.factor;
    }
    return factor;
}

bool gives_back(const Indifference *indifference, int unknown)
{
    return fabs(indifference_sum(indifference)) <
           GREATEST_ERROR * fabs(factor_of(indifference, unknown));
}

Indifference draft_copy(Inquiry *inquiry)
{
    const Indifference *draft = &inquiry->draft;
    Indifference copy = *draft;
    copy.parts = ARENA_ARRAY(inquiry->arena, Part, draft->part_count);
    copy.part_count = 0;
    for (int p = 0; p < draft->part_count; p++) {
        if (fabs(draft->parts[p].term.factor) >= LEAST_FACTOR)
            copy.parts[copy.part_count++] = draft->parts[p];
    }
    return copy;
}

Indifference *draft_keep(Inquiry *inquiry)
{
    const Indifference *draft = &inquiry->draft;
    double weight = 0;
    for (int p = 0; p < draft->part_count; p++) {
        if (draft->parts[p].unknown != NOWHERE)
            weight = larger(weight, fabs(draft->parts[p].term.factor));
    }
    if (weight < LEAST_FACTOR || fabs(indifference_sum(draft)) > SAME_PRICE * weight)
        return NULL;
    ARENA_RESERVE(inquiry->arena, inquiry->found, inquiry->found_room, inquiry->found_count + 1);
    inquiry->found[inquiry->found_count] = draft_copy(inquiry);
    return &inquiry->found[inquiry->found_count++];
}

void keep_if_equal(Inquiry *inquiry, Cause cause, Part one, Part other)
{
    draft_begin(inquiry, cause, NULL);
    draft_add(inquiry, one, 1);
    draft_add(inquiry, other, -1);
    draft_keep(inquiry);
}
