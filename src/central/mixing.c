#include "mixing.h"

#include <math.h>

#include "base/numbers.h"
#include "model/limits.h"
#include "model/unit_room.h"

/* A gain below this sum, plus this share of the money at stake, is Clp's own noise. */
static const double NOISE_MONEY = 1e-3, NOISE_SHARE = 1e-10;

AlikeUnits *alike_units(Arena *arena, const Market *market, int area, int *count)
{
    const Area *data = &market->areas[area];
    AlikeUnits *runs = ARENA_ARRAY(arena, AlikeUnits, data->unit_count);
    *count = 0;
    for (int u = 0; u < data->unit_count; u += runs[*count - 1].count)
        runs[(*count)++] = (AlikeUnits){u, count_alike_units(market, data, u),
                                        unit_model_new(arena, market, &data->units[u])};
    return runs;
}

static int open_share(Programme *programme, int shares_row)
{
    int share = programme_add_columns(programme, "share", 1, 0, INFINITY);
    programme_add_to_row(programme, shares_row, 1, share);
    return share;
}

/* Adds the units' best schedules at the duals or, with none, at one price all day, as one column.
 * Returns their cost less their income. */
static double add_unit_schedules(Formulation *formulation, const MixedUnits *units,
                                 const double *duals, double flat_price)
{
    Programme *programme = &formulation->programme;
    int periods = formulation->market->period_count, area = units->area;
    int first_term = programme->term_count;
    int share = open_share(programme, units->shares_row);
    double net_cost = 0;
    for (const AlikeUnits *run = units->runs; run < units->runs + units->run_count; run++) {
        double energy[PERIODS_MAX], reserve[PERIODS_MAX];
        for (int t = 0; t < periods; t++) {
            energy[t] =
                duals ? thermal_price(formulation, duals, area, run->first_unit, t) : flat_price;
            reserve[t] = duals ? reserve_price(formulation, duals, area, t) : 0;
        }
        UnitSchedule best = {0};
        UnitOffered offered = {energy, .reserve_price = reserve};
        net_cost += run->count * unit_best_response(run->model, &offered, &best);
        programme->columns[share].cost += run->count * best.cost;
        for (int t = 0; t < periods; t++) {
            add_unit_power(formulation, area, run->first_unit, t, run->count * best.mw[t], share);
            add_reserve(formulation, area, t, run->count * best.reserve_mw[t], share);
        }
    }
    programme_merge_terms(programme, first_term);
    return net_cost;
}

static double add_line_schedule(Formulation *formulation, const MixedLine *line, const double *cost)
{
    LineSchedule best = {0};
    double net_cost = line_best_response(line->model, cost, NULL, &best);
    int share = open_share(&formulation->programme, line->shares_row);
    for (int t = 0; t < formulation->market->period_count; t++)
        programme_add_to_row(&formulation->programme, line->flow_rows + t, -best.flow_mw[t], share);
    return net_cost;
}

static void mix_units(Mixing *mixing, int area, const AlikeUnits *runs, int run_count)
{
    Formulation *formulation = &mixing->formulation;
    MixedUnits *units = &mixing->units[mixing->units_count++];
    *units = (MixedUnits){area, run_count, runs,
                          programme_add_row(&formulation->programme, "shares", 0, 1, 1)};
    double cap = formulation->market->rules.lost_load_price;
    (void)add_unit_schedules(formulation, units, NULL, cap);
    (void)add_unit_schedules(formulation, units, NULL, -cap);
}

static void add_area_units(Mixing *mixing, int area, bool coarse)
{
    Formulation *formulation = &mixing->formulation;
    const Market *market = formulation->market;
    int run_count = 0;
    const AlikeUnits *runs = alike_units(formulation->programme.arena, market, area, &run_count);
    if (coarse && run_count > 0)
        mix_units(mixing, area, runs, run_count);
    for (const AlikeUnits *run = runs; !coarse && run < runs + run_count; run++) {
        const Unit *unit = &market->areas[area].units[run->first_unit];
        bool on[PERIODS_MAX];
        unit_always_on(market, unit, on);
        if (unit_has_no_choice(unit))
            formulate_planned_unit(formulation, area, run->first_unit, run->count, on);
        else
            mix_units(mixing, area, run, 1);
    }
}

static void mix_line(Mixing *mixing, int l)
{
    Formulation *formulation = &mixing->formulation;
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    MixedLine *line = &mixing->lines[mixing->line_count++];
    line->line = l;
    line->model = line_model_new(programme->arena, market, &market->lines[l],
                                 formulation->result->lines[l].contract_mw, NULL);
    line->shares_row = programme_add_row(programme, "shares", 0, 1, 1);
    line->flow_rows = add_rows(formulation, "mixed", 0, 0);
    for (int t = 0; t < market->period_count; t++)
        programme_add_to_row(programme, line->flow_rows + t, 1, formulation->lines[l].flow + t);
    for (int sign = -1; sign <= 1; sign += 2)
        (void)add_line_schedule(formulation, line,
                                arena_filled(programme->arena, market->period_count, sign));
}

Mixing mixing_new(Arena *arena, const Market *market, const Result *result, bool coarse)
{
    Mixing mixing = {formulation_new(arena, market, result),
                     .units = ARENA_ARRAY(arena, MixedUnits, market_unit_count(market)),
                     .lines = ARENA_ARRAY(arena, MixedLine, market->line_count)};
    mixing.formulation.allow_unbacked = true;
    formulate_grid(&mixing.formulation);
    mixing.grid_column_count = mixing.formulation.programme.column_count;
    for (int l = 0; l < market->line_count; l++) {
        if (line_limits(market, &market->lines[l]).hold_periods == 1)
            formulate_planned_changes(&mixing.formulation, l, NULL);
        else
            mix_line(&mixing, l);
    }
    for (int a = 0; a < market->area_count; a++)
        add_area_units(&mixing, a, coarse);
    return mixing;
}

void mixing_add_responses(Mixing *mixing, const double *duals)
{
    for (int i = 0; i < mixing->units_count; i++)
        (void)add_unit_schedules(&mixing->formulation, &mixing->units[i], duals, 0);
}

/* Takes the last column back unless it beats the mixture, and returns its gain. */
static double keep_if_better(Programme *programme, double net_cost, double mixed_net_cost)
{
    double gain = mixed_net_cost - net_cost;
    int last = programme->column_count - 1;
    if (gain > NOISE_MONEY + NOISE_SHARE * (fabs(net_cost) + fabs(programme->columns[last].cost)))
        return gain;
    programme->column_count--;
    while (programme->terms[programme->term_count - 1].column == last)
        programme->term_count--;
    return 0;
}

double mixing_add_better_responses(Mixing *mixing, const double *duals)
{
    Formulation *formulation = &mixing->formulation;
    double gain = 0;
    for (int i = 0; i < mixing->units_count; i++) {
        const MixedUnits *units = &mixing->units[i];
        double net_cost = add_unit_schedules(formulation, units, duals, 0);
        gain += keep_if_better(&formulation->programme, net_cost, duals[units->shares_row]);
    }
    for (int i = 0; i < mixing->line_count; i++) {
        const MixedLine *line = &mixing->lines[i];
        double net_cost = add_line_schedule(formulation, line, duals + line->flow_rows);
        gain += keep_if_better(&formulation->programme, net_cost, duals[line->shares_row]);
    }
    return gain;
}
