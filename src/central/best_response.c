#include <math.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "central/central.h"
#include "formulation.h"
#include "solver.h"

/* A rounded flow may lie a step outside what the limits and its own change periods allow. */
static void add_priced_line(Formulation *formulation, int l)
{
    const Market *market = formulation->market;
    const AreaResult *seller = &formulation->result->areas[market->lines[l].from];
    const double *flow_mw = formulation->result->lines[l].flow_mw;
    const LinePlaces *places = &formulation->lines[l];
    formulate_line(formulation, l);
    Column *columns = formulation->programme.columns;
    for (int t = 0; t < market->period_count; t++) {
        double energy_cost = seller->shadow_energy_price[t] * market->period_hours;
        columns[places->other + t].cost += energy_cost;
        columns[places->green + t].cost +=
            energy_cost + seller->shadow_certificate_price[t] * market->period_hours;
        Column *flow = &columns[places->flow + t];
        flow->low = smaller(flow->low, flow_mw[t]);
        flow->high = larger(flow->high, flow_mw[t]);
        if (places->change != ABSENT && t > 0)
            programme_fix(&formulation->programme, places->change + t, flow_changes(flow_mw, t));
    }
}

static void add_priced_sales(Formulation *formulation, int a)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const AreaAccount *account = &formulation->accounts[a];
    const AreaResult *plan = &formulation->result->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    int sales = programme_add_columns(programme, "sales", market->period_count, 0,
                                      account->outbound_count > 0 ? INFINITY : 0);
    for (int t = 0; t < market->period_count; t++) {
        programme->columns[sales + t].cost = -plan->shadow_energy_price[t] * market->period_hours;
        programme->columns[places->sold + t].cost =
            -plan->shadow_certificate_price[t] * market->period_hours;
        if (places->unbacked != ABSENT)
            programme->columns[places->unbacked + t].high =
                larger(plan->lost_load_mw[t] - market->areas[a].load_mw[t], 0);
        double promised_mw = 0;
        for (int i = 0; i < account->outbound_count; i++)
            promised_mw += formulation->result->lines[account->outbound[i]].contract_mw[t];
        programme_add_row(programme, "energy", t, promised_mw, promised_mw);
        programme_add_term(programme, 1, places->net_export + t);
        programme_add_term(programme, -1, sales + t);
        add_inflows(formulation, a, t);
    }
}

bool central_best_response(const Market *market, const Result *result, int area, double *net_cost)
{
    Arena *arena = arena_new();
    Formulation formulation = formulation_new(arena, market, result);
    formulation.allow_unbacked = true;
    for (int i = 0; i < formulation.accounts[area].inbound_count; i++)
        add_priced_line(&formulation, formulation.accounts[area].inbound[i]);
    formulate_area(&formulation, area);
    add_priced_sales(&formulation, area);
    for (int u = 0; u < market->areas[area].unit_count; u++) {
        for (int t = 0; t < market->period_count; t++)
            programme_fix(&formulation.programme, formulation.areas[area].units[u].on + t,
                          result->areas[area].units[u].on[t]);
    }
    Solution solution = {0};
    bool solved = solve_linear(&formulation.programme, INFINITY, &solution);
    *net_cost = solution.cost;
    arena_free(arena);
    return solved;
}
