/* An area's rows, each priced so that more of its sum is worth more:
 *
 *   energy             supply + lost load - purchases - spill = load + carried
 *   certificates out   green output - kept = reserved + carried
 *   certificates in    - bought = carried
 *   security           violation - loading >= - limit, with net import taken from the balance
 *   quota              kept + bought - surplus = what contracts leave owing
 *
 * Columns with no limit of their own get one that they cannot reach, so that any prices give a
 * finite bound. */
#include <math.h>

#include "base/numbers.h"
#include "game/moves.h"

static int quota_row(const AreaProgramme *programme, int period)
{
    const AreaState *state = programme->state;
    return area_row(programme, state->good_count, state->area->quota.by_period ? period : 0);
}

static Range good_limits(const AreaState *state, int good, int t)
{
    const Area *area = state->area;
    if (good >= TRADED_GOODS) {
        const SecurityLimit *limit = &area->security[good - TRADED_GOODS];
        double low_mw = (limit->import - limit->load) * area->load_mw[t] - limit->limit_mw[t];
        return (Range){low_mw, low_mw + 2 * state->most_loading_mw[good - TRADED_GOODS][t]};
    }
    double mw = good == GOOD_ENERGY             ? area->load_mw[t]
                : good == GOOD_CERTIFICATES_OUT ? state->account->reserved_mw[t]
                                                : 0;
    return (Range){mw, mw};
}

static void add_good_rows(const AreaProgramme *programme, int g)
{
    const AreaState *state = programme->state;
    const Good *good = &state->goods[g];
    bool posted = programme->trade == TRADE_POSTED;
    for (int t = 0; t < programme->board->period_count; t++) {
        Range limits = good_limits(state, g, t);
        RowSpec spec = {
            .price = &good->own_price[t],
            .posted_price = posted ? good->price[t] : good->own_price[t],
            .low_mw = limits.low,
            .high_mw = limits.high,
            .stiffness = posted ? good->stiffness[t] : programme->firmness * state->base_stiffness,
            .give = state->size_mw / programme->price_width,
        };
        int row = convex_add_row(programme->convex, &spec);
        convex_add_constant(programme->convex, row, posted ? -good->carried_mw[t] : 0);
    }
}

static void add_quota_rows(const AreaProgramme *programme)
{
    const AreaState *state = programme->state;
    int periods = programme->board->period_count;
    int count = state->area->quota.by_period ? periods : 1;
    for (int t = 0; t < count; t++)
        convex_add_row(
            programme->convex,
            &(RowSpec){.price = &state->quota_price[t],
                       .posted_price = state->quota_price[t],
                       .stiffness = programme->firmness * state->base_stiffness * count / periods});
    for (int t = 0; t < periods; t++)
        convex_add_constant(programme->convex, quota_row(programme, t),
                            state->account->reserved_mw[t] + state->account->certificates_mw[t]);
}

static void add_column(const AreaProgramme *programme, double *mw, Range limits,
                       const CostStep *steps, int step_count)
{
    double size_mw = clamp(limits.high - limits.low, 1e-6, programme->state->size_mw);
    convex_add_column(programme->convex,
                      &(ColumnSpec){mw, 1, limits.low, limits.high, steps, step_count,
                                    size_mw / programme->price_width});
}

static double loading(const SecurityLimit *limit, Role role)
{
    switch (role) {
    case ROLE_GREEN:
        return limit->renewable - limit->import;
    case ROLE_OTHER:
        return limit->thermal - limit->import;
    case ROLE_DEMAND:
        return limit->import - limit->load;
    case ROLE_LOST_LOAD:
        return limit->load - limit->import;
    default:
        return limit->import;
    }
}

double role_factor(const Area *area, Role role, int good)
{
    if (good >= TRADED_GOODS)
        return -loading(&area->security[good - TRADED_GOODS], role);
    if (good == GOOD_ENERGY)
        return role == ROLE_DEMAND || role == ROLE_SPILL ? -1 : 1;
    return good == GOOD_CERTIFICATES_OUT && role == ROLE_GREEN;
}

static void enter_power(const AreaProgramme *programme, Role role, int t)
{
    const AreaState *state = programme->state;
    for (int g = 0; g < state->good_count; g++)
        convex_add_entry(programme->convex, area_row(programme, g, t),
                         role_factor(state->area, role, g));
}

static void add_power(const AreaProgramme *programme, Role role, int t, double *mw, CostStep offer)
{
    if (offer.to_mw <= 0)
        return;
    add_column(programme, mw, (Range){0, offer.to_mw}, &offer, 1);
    enter_power(programme, role, t);
}

static void add_offers(const AreaProgramme *programme, int t)
{
    const AreaState *state = programme->state;
    const Area *area = state->area;
    add_power(programme, ROLE_GREEN, t, &state->renewable_mw[t],
              (CostStep){area->renewables_mw[t], area->renewable_price});
    for (int s = 0; s < area->sell_count; s++) {
        const Offer *offer = &area->sell[s];
        add_power(programme, offer->green ? ROLE_GREEN : ROLE_OTHER, t, &state->sell_mw[s][t],
                  (CostStep){offer->mw[t], offer->price[t]});
    }
    for (int b = 0; b < area->buy_count; b++) {
        add_power(programme, ROLE_DEMAND, t, &state->buy_mw[b][t],
                  (CostStep){area->buy[b].mw[t], -area->buy[b].price[t]});
    }
}

/* Load can be shed, and beyond that an export which the area is obliged to but cannot raise. */
static void add_lost_load(const AreaProgramme *programme, int t)
{
    const Rules *rules = &programme->board->market->rules;
    double load_mw = programme->state->area->load_mw[t];
    CostStep steps[] = {{load_mw, rules->lost_load_price},
                        {INFINITY, rules->lost_load_price + rules->violation_price}};
    add_column(programme, &programme->state->lost_load_mw[t],
               (Range){0, load_mw + 1.1 * programme->state->obliged_mw[t]}, steps, COUNT_OF(steps));
    enter_power(programme, ROLE_LOST_LOAD, t);
}

static void add_violations(const AreaProgramme *programme, int k)
{
    const AreaState *state = programme->state;
    CostStep fine = {INFINITY, programme->board->market->rules.violation_price};
    for (int t = 0; t < programme->board->period_count; t++) {
        double most_mw = state->most_loading_mw[k][t];
        add_column(programme, &state->violation_mw[k][t], (Range){0, most_mw}, &fine, 1);
        convex_add_entry(programme->convex, area_row(programme, TRADED_GOODS + k, t), 1);
    }
}

/* A missed minimum is a fine that each certificate up to it lessens; bound.c adds the whole fine.
 */
static void add_certificates(const AreaProgramme *programme, int t)
{
    const AreaState *state = programme->state;
    const Area *area = state->area;
    Convex *convex = programme->convex;
    add_column(programme, &state->kept_mw[t],
               (Range){0, state->account->green_mw[t] + 0.1 * state->size_mw},
               &(CostStep){INFINITY, 0}, 1);
    convex_add_entry(convex, area_row(programme, GOOD_CERTIFICATES_OUT, t), -1);
    convex_add_entry(convex, quota_row(programme, t), 1);

    CostStep steps[] = {
        {area->certificate_min_mw[t], -programme->board->market->rules.violation_price},
        {INFINITY, 0}};
    double most_mw =
        smaller(area->certificate_max_mw[t], state->inbound_mw[t] + 0.1 * state->size_mw);
    add_column(programme, &state->bought_mw[t], (Range){0, most_mw}, steps, COUNT_OF(steps));
    convex_add_entry(convex, area_row(programme, GOOD_CERTIFICATES_IN, t), -1);
    convex_add_entry(convex, quota_row(programme, t), 1);
}

static void add_surpluses(const AreaProgramme *programme)
{
    const AreaState *state = programme->state;
    const Area *area = state->area;
    int periods = programme->board->period_count;
    int span = area->quota.by_period ? 1 : periods;
    CostStep steps[] = {{0, -area->quota.penalty}, {INFINITY, -area->certificate_floor}};
    for (int first = 0; first < periods; first += span) {
        ColumnSpec spec = {.mw = &state->surplus_mw[first],
                           .count = 1,
                           .steps = steps,
                           .step_count = COUNT_OF(steps),
                           .give = span * state->size_mw / programme->price_width};
        for (int t = first; t < first + span; t++) {
            double held_mw = state->account->certificates_mw[t];
            spec.low_mw += smaller(held_mw, 0) - 0.1 * state->size_mw;
            spec.high_mw += larger(held_mw, 0) + state->account->green_mw[t] +
                            state->inbound_mw[t] + 0.1 * state->size_mw;
        }
        convex_add_column(programme->convex, &spec);
        convex_add_entry(programme->convex, quota_row(programme, first), -1);
    }
}

static void add_columns(const AreaProgramme *programme)
{
    const AreaState *state = programme->state;
    for (int t = 0; t < programme->board->period_count; t++) {
        add_offers(programme, t);
        add_lost_load(programme, t);
        add_power(programme, ROLE_SPILL, t, &state->spill_mw[t],
                  (CostStep){state->handled_mw[t], programme->board->market->rules.spill_price});
        add_certificates(programme, t);
    }
    for (int k = 0; k < state->area->security_count; k++)
        add_violations(programme, k);
    add_surpluses(programme);
}

void area_add_market(AreaProgramme *programme)
{
    programme->first_row = convex_row_count(programme->convex);
    for (int g = 0; g < programme->state->good_count; g++)
        add_good_rows(programme, g);
    add_quota_rows(programme);
    add_columns(programme);
}
