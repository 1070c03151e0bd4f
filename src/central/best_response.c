#include <math.h>

#include "base/numbers.h"
#include "central/central.h"
#include "formulation/formulation.h"
#include "solver.h"

static double corridor_charge(const Market *market, const Result *result, int line, int t)
{
    double charge = 0;
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        double price =
            clamp(result->corridors[c].shadow_price[t], 0, market->rules.violation_price);
        for (int k = 0; k < corridor->term_count; k++)
            charge += corridor->terms[k].line == line ? corridor->terms[k].factor * price : 0;
    }
    return charge;
}

/* A rounded flow may lie a step outside what the limits and its own change periods allow. */
static void add_priced_line(Formulation *formulation, const Plans *plans, int l)
{
    const Market *market = formulation->market;
    const AreaResult *seller = &formulation->result->areas[market->lines[l].from];
    const LineResult *flows = &formulation->result->lines[l];
    const LinePlaces *places = &formulation->lines[l];
    formulate_line(formulation, l);
    formulate_planned_changes(formulation, l, plans->changes[l]);
    Column *columns = formulation->programme.columns;
    for (int t = 0; t < market->period_count; t++) {
        double price =
            seller->shadow_energy_price[t] + corridor_charge(market, formulation->result, l, t);
        columns[places->other + t].cost += price * market->period_hours;
        columns[places->green + t].cost +=
            (price + seller->shadow_certificate_price[t]) * market->period_hours;
        Column *flow = &columns[places->flow + t];
        flow->low = smaller(flow->low, flows->flow_mw[t]);
        flow->high = larger(flows->closed[t] ? flow->low : flow->high, flows->flow_mw[t]);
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

static void keep_stores_one_way(Formulation *formulation, int a)
{
    for (int s = 0; s < formulation->market->areas[a].storage_count; s++) {
        const StorageResult *plan = &formulation->result->areas[a].storage[s];
        StorePlaces places = formulation->areas[a].stores[s];
        for (int t = 0; t < formulation->market->period_count; t++) {
            if (plan->one_way[t] && plan->charge_mw[t] == 0)
                programme_fix(&formulation->programme, places.charge + t, 0);
            if (plan->one_way[t] && plan->discharge_mw[t] == 0)
                programme_fix(&formulation->programme, places.discharge + t, 0);
        }
    }
}

/* An area may not take to a last resort, nor run more of its offers while it spills. */
static void keep_last_resorts(Formulation *formulation, int a)
{
    const AreaResult *plan = &formulation->result->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    Column *columns = formulation->programme.columns;
    for (int t = 0; t < formulation->market->period_count; t++) {
        if (plan->lost_load_mw[t] == 0)
            columns[places->lost + t].high = 0;
        if (plan->spill_mw[t] == 0) {
            columns[places->spill + t].high = 0;
            continue;
        }
        columns[places->renewable + t].high = plan->renewable_mw[t];
        for (int s = 0; s < formulation->market->areas[a].sell_count; s++)
            columns[places->sell[s] + t].high = plan->sell_mw[s][t];
    }
}

bool central_best_response(const Market *market, const Result *result, int area, double *net_cost)
{
    Arena *arena = arena_new();
    Plans plans = plans_of_result(arena, market, result);
    Formulation formulation = formulation_new(arena, market, result);
    formulation.allow_unbacked = true;
    for (int i = 0; i < formulation.accounts[area].inbound_count; i++)
        add_priced_line(&formulation, &plans, formulation.accounts[area].inbound[i]);
    formulate_area(&formulation, area);
    formulate_planned_units(&formulation, area, &plans);
    add_priced_sales(&formulation, area);
    keep_stores_one_way(&formulation, area);
    if (result->has_hull_prices) /* release 1 knew no such rules */
        keep_last_resorts(&formulation, area);
    Solution solution = {0};
    bool solved = solve_linear(&formulation.programme, INFINITY, &solution);
    *net_cost = solution.cost;
    arena_free(arena);
    return solved;
}
