#include "central/central.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "formulation.h"
#include "model/line_room.h"
#include "model/unit_room.h"
#include "solver.h"

/* A search among few choices can be all but finished; a larger one stops at a gap of 0.05%. */
enum { FEW_CHOICES = 500 };
static const double TIGHT_GAP = 1e-6, LOOSE_GAP = 5e-4;
static const double NODE_BUDGET_TERMS = 2e7; /* nodes times the programme's terms */
static const double SEARCH_SHARE_OF_TIME = 0.8;

static int count_choices(const Programme *programme)
{
    int count = 0;
    for (int j = 0; j < programme->column_count; j++)
        count +=
            programme->columns[j].whole && programme->columns[j].low < programme->columns[j].high;
    return count;
}

static SearchLimits search_limits(const Programme *programme, double deadline_s)
{
    double now_s = stopwatch_now_s();
    return (SearchLimits){.gap = count_choices(programme) <= FEW_CHOICES ? TIGHT_GAP : LOOSE_GAP,
                          .node_count =
                              (int)clamp(NODE_BUDGET_TERMS / programme->term_count, 50, 5000),
                          .deadline_s = now_s + SEARCH_SHARE_OF_TIME * (deadline_s - now_s)};
}

static bool is_whole(const Programme *programme, const double *values, int first, int count)
{
    for (int j = first; j < first + count; j++) {
        if (programme->columns[j].whole && fabs(values[j] - rint(values[j])) > 1e-9)
            return false;
    }
    return true;
}

/* A unit keeps its relaxed plan if that is whole, and is otherwise on whenever it can be. */
static void choose_plan(Formulation *formulation, const Unit *unit, int first,
                        const double *relaxed)
{
    const Market *market = formulation->market;
    bool keeps_plan = is_whole(&formulation->programme, relaxed, first, market->period_count);
    bool on[PERIODS_MAX];
    unit_always_on(market, unit, on);
    for (int t = 0; t < market->period_count; t++)
        programme_fix(&formulation->programme, first + t,
                      keeps_plan ? rint(relaxed[first + t]) : on[t]);
}

/* Choices that need no search. Held lines change when their widest schedules do. */
static void choose_from_relaxation(Formulation *formulation, const double *relaxed)
{
    const Market *market = formulation->market;
    for (int a = 0; a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++)
            choose_plan(formulation, &market->areas[a].units[u], formulation->areas[a].units[u].on,
                        relaxed);
    }
    for (int l = 0; l < market->line_count; l++) {
        int change = formulation->lines[l].change;
        double mw[PERIODS_MAX];
        if (change == ABSENT ||
            !line_widest_schedule(market, &market->lines[l],
                                  formulation->result->lines[l].contract_mw, mw))
            continue;
        for (int t = 1; t < market->period_count; t++)
            programme_fix(&formulation->programme, change + t, mw[t] != mw[t - 1]);
    }
}

static void fix_whole_columns(Programme *programme, const double *values)
{
    for (int j = 0; j < programme->column_count; j++) {
        if (programme->columns[j].whole)
            programme_fix(programme, j, rint(values[j]));
    }
}

/* The relaxation comes first, so that there is a bound and a plan however the search ends. */
static bool solve_with_choices(Formulation *formulation, double deadline_s, Solution *solution,
                               double *lower_bound)
{
    Programme *programme = &formulation->programme;
    if (!solve_linear(programme, deadline_s, solution))
        return false;
    *lower_bound = solution->cost;
    if (count_choices(programme) == 0)
        return true;
    if (is_whole(programme, solution->values, 0, programme->column_count) ||
        solve_mixed(programme, search_limits(programme, deadline_s), solution, lower_bound))
        fix_whole_columns(programme, solution->values);
    else
        choose_from_relaxation(formulation, solution->values);
    return solve_linear(programme, deadline_s, solution);
}

static void copy_run(const Market *market, const Solution *solution, int first, double *series)
{
    memcpy(series, solution->values + first, market->period_count * sizeof *series);
}

static void read_unit(const Market *market, const Solution *solution, const Unit *unit,
                      UnitPlaces places, UnitResult *plan)
{
    for (int t = 0; t < market->period_count; t++) {
        plan->on[t] = solution->values[places.on + t] > 0.5;
        plan->mw[t] = plan->on[t] ? unit->min_mw : 0;
        for (int p = 0; p < places.piece_count && plan->on[t]; p++)
            plan->mw[t] += solution->values[places.pieces + p * market->period_count + t];
    }
}

static void read_schedules(const Formulation *formulation, const Solution *solution, int a,
                           AreaResult *plan)
{
    const Market *market = formulation->market;
    const Area *area = &market->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    for (int u = 0; u < area->unit_count; u++)
        read_unit(market, solution, &area->units[u], places->units[u], &plan->units[u]);
    for (int s = 0; s < area->sell_count; s++)
        copy_run(market, solution, places->sell[s], plan->sell_mw[s]);
    for (int b = 0; b < area->buy_count; b++)
        copy_run(market, solution, places->buy[b], plan->buy_mw[b]);
    copy_run(market, solution, places->renewable, plan->renewable_mw);
    copy_run(market, solution, places->spill, plan->spill_mw);
    copy_run(market, solution, places->lost, plan->lost_load_mw);
    for (int t = 0; places->unbacked != ABSENT && t < market->period_count; t++)
        plan->lost_load_mw[t] += solution->values[places->unbacked + t];
}

/* The certificate price is what green output is worth to the seller. Where it sells none, a lower
 * price might clear the market too, but this one always does. */
static void read_prices(const Formulation *formulation, const Solution *solution, int a,
                        AreaResult *plan)
{
    const Area *area = &formulation->market->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    const double *duals = solution->duals;
    double hours = formulation->market->period_hours;
    AreaMultipliers *multipliers = &plan->multipliers;
    multipliers->given = true;
    for (int t = 0; t < formulation->market->period_count; t++) {
        double quota_price = duals[places->quota_rows + (area->quota.by_period ? t : 0)] / hours;
        plan->shadow_energy_price[t] = duals[places->energy_rows + t] / hours;
        plan->shadow_certificate_price[t] = quota_price + duals[places->reserve_rows + t] / hours;
        multipliers->quota_price[t] = quota_price;
        multipliers->delivered_certificate_price[t] = duals[places->delivery_rows + t] / hours;
        for (int s = 0; s < area->security_count; s++)
            multipliers->security_price[s][t] = -duals[places->security_rows[s] + t] / hours;
    }
}

void formulation_read_schedules(const Formulation *formulation, const Solution *solution,
                                Result *result)
{
    const Market *market = formulation->market;
    for (int a = 0; a < market->area_count; a++)
        read_schedules(formulation, solution, a, &result->areas[a]);
    for (int l = 0; l < market->line_count; l++) {
        copy_run(market, solution, formulation->lines[l].flow, result->lines[l].flow_mw);
        copy_run(market, solution, formulation->lines[l].green, result->lines[l].green_mw);
        copy_run(market, solution, formulation->lines[l].other, result->lines[l].other_mw);
    }
}

static bool attempt(const Market *market, double deadline_s, bool allow_unbacked, Result *result)
{
    if (stopwatch_now_s() >= deadline_s)
        return false;
    Arena *scratch = arena_new();
    Formulation formulation = formulation_new(scratch, market, result);
    formulation.allow_unbacked = allow_unbacked;
    formulate_market(&formulation);
    double lower_bound = INFINITY;
    Solution solution = {0};
    bool solved = solve_with_choices(&formulation, deadline_s, &solution, &lower_bound);
    if (solved) {
        programme_even_out(&formulation.programme, &solution);
        formulation_read_schedules(&formulation, &solution, result);
        for (int a = 0; a < market->area_count; a++)
            read_prices(&formulation, &solution, a, &result->areas[a]);
        result->method = METHOD_CENTRAL;
        result->lower_bound = smaller(lower_bound, solution.cost);
    }
    arena_free(scratch);
    return solved;
}

bool central_solve(const Market *market, const Solving *solving, Result *result, Problems *problems)
{
    solving_report(solving, "central", 0, NAN);
    double deadline_s = solving->deadline_s;
    if (attempt(market, deadline_s, false, result) || attempt(market, deadline_s, true, result))
        return true;
    problems_add(problems, "", "the central method %s",
                 stopwatch_now_s() < deadline_s ? "found no schedule" : "ran out of time");
    return false;
}
