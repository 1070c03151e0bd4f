#include "central/central.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "choices.h"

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
