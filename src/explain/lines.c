/* A line's buyer is indifferent where a MWh delivered costs what it is worth, over one period or
 * over several that a ramp or a hold joins; and where a certificate does. */
#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "commitment/line_response.h"
#include "model/limits.h"
#include "nudging.h"
#include "parties.h"
#include "worth.h"

/* Published flows are rounded, so one this near a limit is at it. */
static const double ROUNDING_MW = 0.01;

typedef struct {
    const Market *market;
    int index;
    const LineModel *model;
    double margin[PERIODS_MAX];
    signed char forced[PERIODS_MAX];
} Tie;

static double corridor_factor(const Corridor *corridor, int line)
{
    for (int i = 0; i < corridor->term_count; i++) {
        if (corridor->terms[i].line == line)
            return corridor->terms[i].factor;
    }
    return 0;
}

static void add_certificate_margin(Inquiry *inquiry, const Line *line, int period, double mw)
{
    add_arrival_worth(inquiry, line->to, period, (1 - line->loss) * mw);
    draft_add(inquiry, price_part(inquiry, TERM_CERTIFICATE_PRICE, line->from, period), -mw);
}

/* Adds the fine for sending energy without a certificate. */
static void add_fine(Inquiry *inquiry, const Line *line, double mw)
{
    double price = inquiry->market->rules.violation_price;
    draft_add(inquiry, given_part(TERM_VIOLATION_PRICE, NULL, price), line->green_only ? -mw : 0);
}

/* Drafts what a MWh sent gains by carrying a certificate. */
static double draft_green_premium(Inquiry *inquiry, const Line *line, int period)
{
    draft_begin(inquiry, CAUSE_CERTIFICATE_TRADE, line->id);
    inquiry->draft.line = line;
    add_certificate_margin(inquiry, line, period, 1);
    add_fine(inquiry, line, -1);
    return indifference_sum(&inquiry->draft);
}

/* Drafts what sending so much more in each period earns, with certificates where they pay. */
static double draft_margin(Inquiry *inquiry, int index, const double *more_mw, Cause cause)
{
    const Market *market = inquiry->market;
    const Line *line = &market->lines[index];
    bool green[PERIODS_MAX];
    for (int t = 0; t < market->period_count; t++)
        green[t] = more_mw[t] != 0 && draft_green_premium(inquiry, line, t) > SAME_PRICE;
    draft_begin(inquiry, cause, line->id);
    inquiry->draft.line = line;
    for (int t = 0; t < market->period_count; t++) {
        if (more_mw[t] == 0)
            continue;
        double delivered_mw = (1 - line->loss) * more_mw[t];
        draft_add(inquiry, price_part(inquiry, TERM_ENERGY_PRICE, line->to, t), delivered_mw);
        draft_add(inquiry, price_part(inquiry, TERM_ENERGY_PRICE, line->from, t), -more_mw[t]);
        draft_add(inquiry, given_part(TERM_TARIFF, line->id, line->tariff), -delivered_mw);
        if (green[t])
            add_certificate_margin(inquiry, line, t, more_mw[t]);
        else
            add_fine(inquiry, line, more_mw[t]);
        for (int c = 0; c < market->corridor_count; c++) {
            Part price = corridor_part(inquiry, c, t);
            if (price.term.value > 0)
                draft_add(inquiry, price,
                          -corridor_factor(&market->corridors[c], index) * more_mw[t]);
        }
    }
    return indifference_sum(&inquiry->draft);
}

static double margin_in(Inquiry *inquiry, int index, int period)
{
    double more_mw[PERIODS_MAX] = {0};
    more_mw[period] = 1;
    return draft_margin(inquiry, index, more_mw, CAUSE_IMPORT);
}

static void respond(const void *self, const double *nudge, Plan *plan)
{
    const Tie *tie = self;
    double cost[PERIODS_MAX];
    for (int t = 0; t < tie->market->period_count; t++)
        cost[t] = -(tie->margin[t] + nudge[t]);
    LineSchedule best = {0};
    line_best_response(tie->model, cost, tie->forced, &best);
    for (int t = 0; t < tie->market->period_count; t++)
        plan->mw[t] = best.flow_mw[t];
}

static bool compare(Inquiry *inquiry, const void *self, const Plan *one, const Plan *other)
{
    double more_mw[PERIODS_MAX];
    for (int t = 0; t < PERIODS_MAX; t++)
        more_mw[t] = mw_differ(one->mw[t], other->mw[t]) ? one->mw[t] - other->mw[t] : 0;
    draft_margin(inquiry, ((const Tie *)self)->index, more_mw,
                 periods_apart(one, other) > 1 ? CAUSE_LINE_RAMP_OR_HOLD : CAUSE_IMPORT);
    return draft_keep(inquiry) != NULL;
}

/* A result shows where a held flow changed, but not where it was free to and did not. That is
 * wherever the hold allows it, and the stretch so far has broken even. */
static void find_changes(Tie *tie, const double *flow_mw, int hold_periods)
{
    int periods = tie->market->period_count;
    double earned = tie->margin[0];
    for (int t = 1, first = 0; t < periods; t++) {
        int end = t;
        while (end < periods && !flow_changes(flow_mw, end))
            end++;
        bool is_free =
            t - first >= hold_periods && end - t >= hold_periods && fabs(earned) <= SAME_PRICE;
        tie->forced[t] = (signed char)(end == t || is_free);
        first = tie->forced[t] ? t : first;
        earned = (tie->forced[t] ? 0 : earned) + tie->margin[t];
    }
}

/* Shadow prices take the periods in which a held flow changes, and closed lines, as given. */
static void find_flows(Inquiry *inquiry, int index)
{
    const Market *market = inquiry->market;
    const Line *line = &market->lines[index];
    const LineResult *cleared = &inquiry->result->lines[index];
    bool as_given = inquiry->result->pricing == PRICING_MARGINAL;
    Tie tie = {market, .index = index};
    double floor_mw[PERIODS_MAX];
    double cap_mw[PERIODS_MAX];
    for (int t = 0; t < market->period_count; t++) {
        tie.margin[t] = margin_in(inquiry, index, t);
        tie.forced[t] = -1;
        floor_mw[t] = cleared->contract_mw[t] - ROUNDING_MW;
        cap_mw[t] = as_given && cleared->closed[t] ? cleared->flow_mw[t] + ROUNDING_MW : INFINITY;
    }
    int hold_periods = line_limits(market, line).hold_periods;
    if (as_given && hold_periods > 1)
        find_changes(&tie, cleared->flow_mw, hold_periods);
    tie.model = line_model_new(inquiry->arena, market, line, floor_mw, cap_mw);
    Party party = {&tie, .respond = respond, .compare = compare};
    price_energy(&party, market->period_count);
    nudge_party(inquiry, &party);
}

void find_lines(Inquiry *inquiry)
{
    const Market *market = inquiry->market;
    for (int l = 0; l < market->line_count; l++) {
        find_flows(inquiry, l);
        for (int t = 0; t < market->period_count; t++) {
            draft_green_premium(inquiry, &market->lines[l], t);
            draft_keep(inquiry);
        }
    }
    Part fine = given_part(TERM_VIOLATION_PRICE, NULL, market->rules.violation_price);
    for (int c = 0; c < market->corridor_count; c++) {
        for (int t = 0; t < market->period_count; t++)
            keep_if_equal(inquiry, CAUSE_BROKEN_LIMIT, corridor_part(inquiry, c, t), fine);
    }
}

/* BARRIER_COUNT where the flow is as the buyer would have it, or no limit accounts for it. */
static BarrierCode barrier_on(const Inquiry *inquiry, int index, int period, double margin)
{
    const Line *line = &inquiry->market->lines[index];
    const LineResult *cleared = &inquiry->result->lines[index];
    double flow_mw = cleared->flow_mw[period];
    bool wants_more = margin > 1.0 / STEPS_PER_PRICE;
    bool wants_less =
        margin < -1.0 / STEPS_PER_PRICE && flow_mw > cleared->contract_mw[period] + ROUNDING_MW;
    if (wants_more && flow_mw >= line->max_mw[period] - ROUNDING_MW)
        return BARRIER_LINE_FULL;
    if (wants_more && cleared->closed[period])
        return BARRIER_LINE_CLOSED;
    if (wants_less && flow_mw <= line->min_mw[period] + ROUNDING_MW)
        return BARRIER_LINE_MINIMUM;
    bool is_stiff = line->hold_hours > 0 || isfinite(line->ramp_mw_per_hour);
    return is_stiff && (wants_more || wants_less) ? BARRIER_LINE_RAMP_OR_HOLD : BARRIER_COUNT;
}

static bool touches(const Line *line, int area)
{
    return line->from == area || line->to == area;
}

void list_barriers(Inquiry *inquiry, int area, int period, PriceReason *reason)
{
    const Market *market = inquiry->market;
    const AreaAccount *account = &inquiry->accounts[area];
    int most = account->inbound_count + account->outbound_count + market->corridor_count;
    reason->barriers = ARENA_ARRAY(inquiry->arena, Barrier, most);
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        double margin = touches(line, area) ? margin_in(inquiry, l, period) : 0;
        BarrierCode code = barrier_on(inquiry, l, period, margin);
        if (code == BARRIER_COUNT)
            continue;
        /* No price implies what certificates are worth beyond a full line: that is the buyer's. */
        bool sends = line->from == area;
        if (sends)
            margin -= larger(draft_green_premium(inquiry, line, period), 0);
        if (sends && line->green_only)
            margin += market->rules.violation_price;
        reason->barriers[reason->barrier_count++] =
            (Barrier){code, line->id, sends ? line->to : line->from, margin};
    }
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        double price = corridor_part(inquiry, c, period).term.value;
        bool concerns = false;
        for (int i = 0; i < corridor->term_count; i++)
            concerns |= touches(&market->lines[corridor->terms[i].line], area);
        if (concerns && price > SAME_PRICE)
            reason->barriers[reason->barrier_count++] =
                (Barrier){BARRIER_CORRIDOR_FULL, corridor->id, NOWHERE, price};
    }
}
