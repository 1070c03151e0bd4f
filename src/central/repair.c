#include "central/repair.h"

#include <math.h>

#include "formulation/formulation.h"
#include "solver.h"

typedef struct {
    Formulation formulation;
    double moving_cost; /* for one MW in one period */
} Repair;

/* Opens a row that charges for the distance of its further terms from `mw`. */
static void open_anchor(Repair *repair, int period, double mw)
{
    Programme *programme = &repair->formulation.programme;
    int moved = programme_add_columns(programme, "moved", 2, repair->moving_cost, INFINITY);
    programme_add_row(programme, "anchor", period, mw, mw);
    programme_add_term(programme, 1, moved);
    programme_add_term(programme, -1, moved + 1);
}

static void anchor_series(Repair *repair, int first_column, const double *mw)
{
    for (int t = 0; t < repair->formulation.market->period_count; t++) {
        open_anchor(repair, t, mw[t]);
        programme_add_term(&repair->formulation.programme, 1, first_column + t);
    }
}

/* Alike units with one plan are moved together. */
static void anchor_unit(Repair *repair, int a, int u)
{
    Formulation *formulation = &repair->formulation;
    const UnitPlaces *places = formulation->areas[a].units;
    const Dispatch *dispatch = places[u].dispatch;
    for (int before = 0; before < u; before++) {
        if (places[before].dispatch == dispatch)
            return;
    }
    for (int t = 0; t < formulation->market->period_count; t++) {
        double mw = -dispatch->low_mw[t];
        for (int other = u; other < formulation->market->areas[a].unit_count; other++) {
            if (places[other].dispatch == dispatch)
                mw += formulation->result->areas[a].units[other].mw[t];
        }
        open_anchor(repair, t, mw);
        for (int piece = dispatch->first_piece[t]; piece < dispatch->first_piece[t + 1]; piece++)
            programme_add_term(&formulation->programme, 1, piece);
    }
}

static void anchor_area(Repair *repair, int a)
{
    Formulation *formulation = &repair->formulation;
    const Area *area = &formulation->market->areas[a];
    const AreaPlaces *places = &formulation->areas[a];
    const AreaResult *plan = &formulation->result->areas[a];
    anchor_series(repair, places->renewable, plan->renewable_mw);
    for (int s = 0; s < area->sell_count; s++)
        anchor_series(repair, places->sell[s], plan->sell_mw[s]);
    for (int b = 0; b < area->buy_count; b++)
        anchor_series(repair, places->buy[b], plan->buy_mw[b]);
    for (int u = 0; u < area->unit_count; u++)
        anchor_unit(repair, a, u);
    for (int t = 0; t < formulation->market->period_count; t++) {
        /* Or these would be the easiest to move. */
        formulation->programme.columns[places->lost + t].cost += repair->moving_cost;
        formulation->programme.columns[places->spill + t].cost += repair->moving_cost;
    }
}

static void anchor_line(Repair *repair, int l)
{
    Formulation *formulation = &repair->formulation;
    const LinePlaces *places = &formulation->lines[l];
    const LineResult *flows = &formulation->result->lines[l];
    anchor_series(repair, places->flow, flows->flow_mw);
    anchor_series(repair, places->green, flows->green_mw);
}

static bool attempt(const Market *market, double moving_price, double deadline_s,
                    bool allow_unbacked, Result *result)
{
    Arena *scratch = arena_new();
    Repair repair = {formulation_new(scratch, market, result), moving_price * market->period_hours};
    repair.formulation.allow_unbacked = allow_unbacked;
    Plans plans = plans_of_result(scratch, market, result);
    formulate_planned_market(&repair.formulation, &plans);
    for (int a = 0; a < market->area_count; a++)
        anchor_area(&repair, a);
    for (int l = 0; l < market->line_count; l++)
        anchor_line(&repair, l);
    Solution solution = {0};
    bool solved = solve_linear(&repair.formulation.programme, deadline_s, &solution);
    if (solved)
        read_schedules(&repair.formulation, &plans, solution.values, result);
    arena_free(scratch);
    return solved;
}

bool central_repair(const Market *market, double moving_price, double deadline_s, Result *result)
{
    return attempt(market, moving_price, deadline_s, false, result) ||
           attempt(market, moving_price, deadline_s, true, result);
}
