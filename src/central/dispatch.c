#include "dispatch.h"

#include "last_resorts.h"
#include "solver.h"
#include "ties.h"

/* Areas that are short together share the lost load by what each lacks before spot trade. */
static void weigh_lost_load(Formulation *formulation, const double *values)
{
    const Market *market = formulation->market;
    Column *columns = formulation->programme.columns;
    for (int t = 0; t < market->period_count; t++) {
        for (int a = 0; a < market->area_count; a++) {
            int lost = formulation->areas[a].lost + t;
            columns[lost].tie = (TieBreak){RANK_OFFERS, .size = values[lost]};
        }
        for (int l = 0; l < market->line_count; l++) {
            const Line *line = &market->lines[l];
            double spot_mw =
                values[formulation->lines[l].green + t] + values[formulation->lines[l].other + t];
            columns[formulation->areas[line->to].lost + t].tie.size += (1 - line->loss) * spot_mw;
            columns[formulation->areas[line->from].lost + t].tie.size -= spot_mw;
        }
    }
}

static bool attempt(Formulation *formulation, const Plans *plans, double deadline_s, Result *result)
{
    Programme *programme = &formulation->programme;
    formulate_planned_market(formulation, plans);
    LastResorts *rules = last_resorts_new(formulation);
    Solution optimum = {0};
    const double *values = NULL;
    do {
        if (!solve_linear_again(programme, CHANGED_COSTS_OR_COLUMNS, deadline_s, &optimum))
            return false;
        weigh_lost_load(formulation, optimum.values);
        values = least_values(programme->arena, programme, &optimum, deadline_s);
    } while (last_resorts_press(rules, values));
    if (last_resorts_cap(rules, values) &&
        !solve_linear_again(programme, CHANGED_COSTS_OR_COLUMNS, deadline_s, &optimum))
        return false;
    const double *duals = least_duals(programme->arena, programme, &optimum, deadline_s);
    read_schedules(formulation, plans, values, result);
    read_prices(formulation, duals, PRICING_MARGINAL, result);
    last_resorts_mark(rules, duals, result);
    return true;
}

bool dispatch_plans(const Market *market, const Plans *plans, double deadline_s, Result *result)
{
    bool solved = false;
    for (int tries = 0; tries < 2 && !solved; tries++) {
        Arena *arena = arena_new();
        Formulation formulation = formulation_new(arena, market, result);
        formulation.allow_unbacked = tries > 0;
        solved = attempt(&formulation, plans, deadline_s, result);
        arena_free(arena);
    }
    return solved;
}
