/* Three rows follow certificates through an area:
 *
 *   out     green output - kept (+ bought, with transit) = reserved + carried
 *   in      - bought = carried
 *   quota   kept (+ bought, without transit) - surplus = what contracts leave owing
 *
 * In the closing, what is carried out passes through a fourth. Where nothing is sold, its price can
 * then lie below what a certificate is worth to the seller. */
#include <math.h>

#include "base/numbers.h"
#include "resource.h"

typedef struct {
    double bought_mw[PERIODS_MAX], sold_mw[PERIODS_MAX];
} Certificates;

static void *open_certificates(const Board *board, AreaState *state)
{
    double floor_price = state->area->certificate_floor;
    Good *out = area_add_good(board, state, floor_price);
    out->role_factors[ROLE_GREEN] = 1;
    for (int t = 0; t < board->period_count; t++)
        out->wanted_mw[t] = state->account->reserved_mw[t];
    area_add_good(board, state, floor_price);
    state->sales = good_new(state->arena, board->period_count, 0, state->base_stiffness);
    state->sales.rank = RANK_FIRST;
    state->quota_price = arena_filled(state->arena, board->period_count, floor_price);
    state->quota_surplus_mw = arena_filled(state->arena, board->period_count, 0);
    state->kept_certificates_mw = arena_filled(state->arena, board->period_count, 0);
    return ARENA_ARRAY(state->arena, Certificates, 1);
}

/* Adds the quota's row for `span` periods from `first`, with its shortfall and its surplus. */
static int add_quota(const AreaProgramme *programme, int first, int span)
{
    const AreaState *state = programme->state;
    const Area *area = state->area;
    Convex *convex = programme->convex;
    int row =
        area_add_row(programme, &state->quota_price[first], (Range){0, 0}, span * state->size_mw);
    for (int t = first; t < first + span; t++)
        convex_add_constant(convex, row,
                            state->account->reserved_mw[t] + state->account->certificates_mw[t]);
    bool fined = area->quota.penalty > area->certificate_floor;
    ColumnSpec surplus = {.mw = &state->quota_surplus_mw[first],
                          .low_mw = fined ? 0 : -INFINITY,
                          .high_mw = INFINITY,
                          .price = -area->certificate_floor,
                          .freedom = span};
    convex_add_column(convex, &surplus);
    convex_add_entry(convex, row, -1);
    if (fined) {
        convex_add_column(convex, &(ColumnSpec){surplus.mw, 0, -INFINITY, 0,
                                                .price = -area->quota.penalty, .freedom = span});
        convex_add_entry(convex, row, -1);
    }
    return row;
}

/* A missed minimum is a fine that each certificate up to it lessens. */
static void add_purchases(const AreaProgramme *programme, double *mw, int t, int held_row)
{
    const Area *area = programme->state->area;
    double fine = programme->board->market->rules.violation_price;
    double least_mw = smaller(area->certificate_min_mw[t], area->certificate_max_mw[t]);
    const ColumnSpec parts[] = {
        {mw, 0, 0, least_mw, .price = -fine},
        {mw, least_mw, 0, area->certificate_max_mw[t] - least_mw, .price = 0}};
    convex_add_cost(programme->convex, fine * area->certificate_min_mw[t]);
    for (const ColumnSpec *part = parts; part < parts + COUNT_OF(parts); part++) {
        if (part->high_mw <= 0)
            continue;
        convex_add_column(programme->convex, part);
        convex_add_entry(programme->convex,
                         programme->state->goods[GOOD_CERTIFICATES_IN].first_row + t, -1);
        convex_add_entry(programme->convex, held_row, 1);
    }
}

static void add_sales(const AreaProgramme *programme, Certificates *own)
{
    AreaState *state = programme->state;
    good_add_rows(&state->sales, programme->board->period_count, false, programme->convex);
    for (int t = 0; t < programme->board->period_count; t++) {
        own->sold_mw[t] = 0;
        for (int i = 0; i < state->account->outbound_count; i++)
            own->sold_mw[t] += programme->board->lines[state->account->outbound[i]].green_mw[t];
        convex_add_column(programme->convex, &(ColumnSpec){&own->sold_mw[t], .high_mw = INFINITY});
        convex_add_entry(programme->convex, state->goods[GOOD_CERTIFICATES_OUT].first_row + t, -1);
        convex_add_entry(programme->convex, state->sales.first_row + t, 1);
    }
}

static void add_certificates(const AreaProgramme *programme, void *own)
{
    Certificates *certificates = own;
    const AreaState *state = programme->state;
    int periods = programme->board->period_count;
    int span = state->area->quota.by_period ? 1 : periods;
    bool transit = programme->board->market->rules.certificate_transit;
    for (int t = 0, quota_row = 0; t < periods; t++) {
        int out_row = state->goods[GOOD_CERTIFICATES_OUT].first_row + t;
        quota_row = t % span == 0 ? add_quota(programme, t, span) : quota_row;
        convex_add_column(programme->convex,
                          &(ColumnSpec){&state->kept_certificates_mw[t], .high_mw = INFINITY});
        convex_add_entry(programme->convex, out_row, -1);
        convex_add_entry(programme->convex, quota_row, 1);
        add_purchases(programme, &certificates->bought_mw[t], t, transit ? out_row : quota_row);
    }
    if (!programme->posted && state->account->outbound_count > 0)
        add_sales(programme, certificates);
}

const Resource CERTIFICATES = {open_certificates, add_certificates, NULL};
