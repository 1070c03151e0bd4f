#include "game/pricing.h"

#include <math.h>

#include "base/numbers.h"
#include "commitment/line_plan.h"
#include "game/moves.h"

typedef double AreaStateTerm(const Board *board, AreaState *state);
typedef double LineStateTerm(const Board *board, const LineState *tie);

/* One term for each area and then each line, added up in a fixed order whatever the threads do. */
typedef struct {
    Board *board;
    AreaStateTerm *area_term;
    LineStateTerm *line_state_term;
    double *terms;
} Sum;

static void term_task(void *context, int index)
{
    Sum *sum = context;
    Board *board = sum->board;
    int line = index - board->market->area_count;
    sum->terms[index] = line < 0 ? sum->area_term(board, &board->areas[index])
                                 : sum->line_state_term(board, &board->lines[line]);
}

static double add_up(Board *board, AreaStateTerm *area_term, LineStateTerm *line_state_term)
{
    Arena *arena = arena_new();
    int count = board->market->area_count + board->market->line_count;
    Sum sum = {board, area_term, line_state_term, ARENA_ARRAY(arena, double, count)};
    workers_run(board->solving->workers, count, term_task, &sum);
    double total = sum_of(sum.terms, count) * board->market->period_hours;
    arena_free(arena);
    return total;
}

/* The area without its units, as `measure` values it. The programme counts from buying no
 * certificates at all, so the fine for that is added. */
static double value_market(const Board *board, AreaState *state, double (*measure)(const Convex *))
{
    AreaProgramme programme = {board, state, board_workspace(board), TRADE_CLOSING, 1, 1, 0};
    convex_clear(programme.convex);
    area_add_market(&programme);
    return measure(programme.convex) +
           board->market->rules.violation_price *
               sum_of(state->area->certificate_min_mw, board->period_count);
}

static double area_cost(const Board *board, AreaState *state)
{
    double cost = value_market(board, state, convex_cost);
    for (const AlikeUnits *alike = state->kinds; alike < state->kinds + state->alike_count; alike++)
        for (const UnitGroup *group = alike->groups; group != NULL; group = group->next)
            cost += group->count * group_cost(alike->kind, group);
    return cost;
}

static double line_state_cost(const Board *board, const LineState *tie)
{
    double green_mw = sum_of(tie->green_mw, board->period_count);
    double other_mw = sum_of(tie->other_mw, board->period_count);
    return line_state_tariff(tie) * (green_mw + other_mw) + line_state_fine(board, tie) * other_mw;
}

double board_cost(Board *board)
{
    return add_up(board, area_cost, line_state_cost);
}

/* A price taker that is also charged for ramps, at a group's prices for them. Every real schedule
 * keeps both of these, so the charges never add to its cost:
 *    rise <= up x on + (start_mw - up) x start - min_mw x stop
 *   -rise <= down x on + stop_mw x stop - (down + min_mw) x start */
typedef struct {
    PriceTaker taker;
    double on_credit[PERIODS_MAX];
} RampTaker;

static double ramp_taker_cost(const void *context, int period, double mw)
{
    const RampTaker *ramps = context;
    return unit_hourly_cost(ramps->taker.kind->unit, mw) - ramps->taker.price[period] * mw -
           ramps->on_credit[period];
}

static void charge_ramps(RampTaker *ramps, const double *ramp_price)
{
    PriceTaker *taker = &ramps->taker;
    const UnitKind *kind = taker->kind;
    const UnitLimits *limits = &kind->limits;
    double up[PERIODS_MAX] = {0}, down[PERIODS_MAX] = {0};
    for (int t = 1; t < kind->period_count; t++) {
        up[t] = larger(-ramp_price[t], 0);
        down[t] = unit_availability_falls(kind->unit, t) ? 0 : larger(ramp_price[t], 0);
        taker->price[t] += down[t] - up[t];
        taker->price[t - 1] -= down[t] - up[t];
    }
    price_taker_look(taker);
    taker->outlook.cost = ramp_taker_cost;
    taker->outlook.context = ramps;
    for (int t = 0; t < kind->period_count; t++) {
        ramps->on_credit[t] = up[t] * limits->up_mw + down[t] * limits->down_mw;
        taker->outlook.start_extra[t] = down[t] * (limits->down_mw + kind->unit->min_mw) -
                                        up[t] * (limits->start_mw - limits->up_mw);
        taker->outlook.stop_extra[t] = up[t] * kind->unit->min_mw - down[t] * limits->stop_mw;
    }
}

static double least_net_cost(const AlikeUnits *alike, const Outlook *outlook)
{
    bool on[PERIODS_MAX];
    return alike->kind->has_choice ? unit_best_plan(alike->kind, outlook, on)
                                   : unit_plan_cost(alike->kind, outlook, alike->groups->on);
}

static bool any_ramp_binds(const UnitKind *kind, const UnitGroup *group)
{
    for (int t = 0; t < kind->period_count; t++)
        if (group->ramp_price[t] != 0)
            return true;
    return false;
}

static double alike_bound(const AreaState *state, const AlikeUnits *alike)
{
    RampTaker ramps;
    ramps.taker.kind = alike->kind;
    alike_prices(state, alike, ramps.taker.price);
    price_taker_look(&ramps.taker);
    double bound = least_net_cost(alike, &ramps.taker.outlook);
    for (const UnitGroup *group = alike->groups; group != NULL; group = group->next) {
        if (!any_ramp_binds(alike->kind, group))
            continue;
        alike_prices(state, alike, ramps.taker.price);
        charge_ramps(&ramps, group->ramp_price);
        bound = larger(bound, least_net_cost(alike, &ramps.taker.outlook));
    }
    return alike->kind->count * bound;
}

static double area_bound(const Board *board, AreaState *state)
{
    double bound = value_market(board, state, convex_bound);
    for (int f = 0; f < state->alike_count; f++)
        bound += alike_bound(state, &state->kinds[f]);
    return bound;
}

static double flow_cost(const void *gain, int period, double flow_mw)
{
    return -((const double *)gain)[period] * flow_mw;
}

static double line_state_bound(const Board *board, const LineState *tie)
{
    double gain[PERIODS_MAX], contracts = 0;
    for (int t = 0; t < board->period_count; t++) {
        double spot_gain = line_state_spot_gain(board, tie, t);
        gain[t] = line_state_energy_gain(board, tie, t) + spot_gain;
        contracts += spot_gain * tie->contract_mw[t];
    }
    LineOutlook outlook = {board->period_count, tie->limits, tie->low_mw,
                           tie->high_mw,        flow_cost,   gain};
    return contracts + line_least_linear_cost(&outlook);
}

double board_lower_bound(Board *board)
{
    return add_up(board, area_bound, line_state_bound);
}
