#include "central/neighbourhood.h"

#include <math.h>

#include "base/numbers.h"
#include "formulation/formulation.h"
#include "solver.h"

static const double NODE_BUDGET_TERMS = 1e6; /* nodes times the programme's terms */
static const double CHANGE_MW = 1e-6;

static void fix_units(Formulation *formulation, const bool *open)
{
    const Market *market = formulation->market;
    for (int a = 0; a < market->area_count; a++)
        for (int u = 0; u < market->areas[a].unit_count; u++)
            for (int t = 0; t < market->period_count; t++)
                if (!*open++)
                    programme_fix(&formulation->programme, formulation->areas[a].units[u].on + t,
                                  formulation->result->areas[a].units[u].on[t]);
}

static void fix_lines(Formulation *formulation)
{
    for (int l = 0; l < formulation->market->line_count; l++) {
        int change = formulation->lines[l].change;
        const double *mw = formulation->result->lines[l].flow_mw;
        for (int t = 1; change != ABSENT && t < formulation->market->period_count; t++)
            if (fabs(mw[t] - mw[t - 1]) > CHANGE_MW)
                programme_fix(&formulation->programme, change + t, 1);
    }
}

static void read_plans(const Formulation *formulation, const double *values, Result *found)
{
    const Market *market = formulation->market;
    for (int t = 0; t < market->period_count; t++) {
        for (int a = 0; a < market->area_count; a++)
            for (int u = 0; u < market->areas[a].unit_count; u++)
                found->areas[a].units[u].on[t] =
                    values[formulation->areas[a].units[u].on + t] > 0.5;
        for (int l = 0; l < market->line_count; l++) {
            const LinePlaces *places = &formulation->lines[l];
            double *mw = found->lines[l].flow_mw;
            bool held = t > 0 && places->change != ABSENT && values[places->change + t] < 0.5;
            mw[t] = held ? mw[t - 1] : values[places->flow + t];
        }
    }
}

bool central_search_near(const Market *market, const Result *result,
                         const Neighbourhood *neighbourhood, Result *found, double *lower_bound)
{
    Arena *arena = arena_new();
    Formulation formulation = formulation_new(arena, market, result);
    formulate_free_market(&formulation);
    fix_units(&formulation, neighbourhood->units_open);
    if (!neighbourhood->lines_open)
        fix_lines(&formulation);
    SearchLimits limits = {
        .gap = neighbourhood->gap,
        .node_count = (int)clamp(NODE_BUDGET_TERMS / formulation.programme.term_count, 20, 1000),
        .deadline_s = neighbourhood->deadline_s,
        .has_rival = true,
        .rival_cost = result->cost + neighbourhood->gap * fabs(result->cost)};
    Solution solution = {0};
    *lower_bound = -INFINITY;
    bool better = solve_mixed(&formulation.programme, limits, &solution, lower_bound) &&
                  solution.cost < result->cost;
    if (better)
        read_plans(&formulation, solution.values, found);
    arena_free(arena);
    return better;
}
