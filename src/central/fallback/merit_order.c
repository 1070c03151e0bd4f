#include "merit_order.h"

#include "../formulation/formulation.h"
#include "../solver.h"
#include "base/numbers.h"
#include "model/limits.h"

static void offer_units(Formulation *formulation, int area, int u, int count)
{
    const Unit *unit = &formulation->market->areas[area].units[u];
    double price = unit_hourly_cost(unit, unit->max_mw) / larger(unit->max_mw, 1e-3);
    int first = add_series(formulation, "offer", price, NULL);
    for (int t = 0; t < formulation->market->period_count; t++) {
        Column *offer = &formulation->programme.columns[first + t];
        offer->high = unit_can_run(unit, t) * count * unit->available_mw[t];
        offer->low = unit_can_run(unit, t) * unit->must_run * count * unit->min_mw;
        add_unit_power(formulation, area, u, t, 1, first + t);
        add_reserve(formulation, area, t, offer->high, CONSTANT);
        add_reserve(formulation, area, t, -1, first + t);
    }
}

const double *merit_order_duals(Arena *arena, Day day, double deadline_s)
{
    Arena *scratch = arena_new();
    Formulation formulation = formulation_new(scratch, day.market, day.result);
    formulation.allow_unbacked = true;
    formulate_grid(&formulation);
    for (int a = 0; a < day.market->area_count; a++) {
        const Area *area = &day.market->areas[a];
        for (int u = 0, count = 0; u < area->unit_count; u += count) {
            count = count_alike_units(day.market, area, u);
            offer_units(&formulation, a, u, count);
        }
    }
    Solution solution = {0};
    const double *duals =
        solve_linear(&formulation.programme, deadline_s, &solution)
            ? arena_copy(arena, solution.duals, solution.row_count, sizeof(double))
            : NULL;
    arena_free(scratch);
    return duals;
}
