/* With few schedules to mix, prices would swing from one limit to the other. So each area also has
 * a damper: made-up offers and bids of energy and reserve on either side of the best prices so far.
 * The prices are exact once no response is better than its mixture, and the dampers are idle. */
#include "hull.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "mixing.h"
#include "model/limits.h"
#include "model/series.h"
#include "solver.h"
#include "ties.h"

/* Where a damper's steps end, as shares of its area's capacity. */
static const double STEP_ENDS[] = {0.004, 0.016, 0.06, 0.25};
enum { DAMPER_COLUMNS = 4 * COUNT_OF(STEP_ENDS) }; /* for each period */
/* How far a price moves, as a share of the fleet's mean cost, for a whole capacity of imbalance. */
static const double FIRST_GIVE = 0.3;
/* Beyond this many runs of alike units times periods, exact prices would take minutes. */
enum { EXACT_SIZE_MAX = 12000 };
/* Work is pivots times rows, and terms loaded: about a minute's worth. */
static const double WORK_MAX = 1e9, WORK_A_TERM = 50;
enum { ROUNDS_MAX = 2000, LEAST_ROUNDS_MAX = 200 };

typedef struct {
    int area, first_column;
    double mean_cost;
} Damper;

typedef struct {
    Mixing mixing;
    Programme *programme;
    int damper_count, first_damper_column;
    Damper *dampers;
    double give;
    Solution solution;
    const double *best_duals;
    double best_bound;
    double work, deadline_s;
} Search;

static Damper add_damper(Formulation *formulation, int area)
{
    const Area *data = &formulation->market->areas[area];
    double capacity_mw = 0, full_cost = 0;
    for (int u = 0; u < data->unit_count; u++) {
        capacity_mw += data->units[u].max_mw;
        full_cost += fabs(unit_hourly_cost(&data->units[u], data->units[u].max_mw));
    }
    Damper damper = {area, formulation->programme.column_count,
                     larger(full_cost / larger(capacity_mw, 1), 1e-3)};
    for (int t = 0; t < formulation->market->period_count; t++) {
        for (int k = 0; k < COUNT_OF(STEP_ENDS); k++) {
            double mw = capacity_mw * (STEP_ENDS[k] - (k > 0 ? STEP_ENDS[k - 1] : 0));
            int first = programme_add_columns(&formulation->programme, "damper", 4, 0, mw);
            add_power(formulation, area, t, POWER_THERMAL, 1, first);
            add_power(formulation, area, t, POWER_THERMAL, -1, first + 1);
            add_reserve(formulation, area, t, 1, first + 2);
            add_reserve(formulation, area, t, -1, first + 3);
        }
    }
    return damper;
}

static void add_dampers(Search *search)
{
    const Mixing *mixing = &search->mixing;
    search->first_damper_column = search->programme->column_count;
    search->dampers = ARENA_ARRAY(search->programme->arena, Damper, mixing->units_count);
    for (int i = 0; i < mixing->units_count; i++) {
        if (i == 0 || mixing->units[i].area != mixing->units[i - 1].area)
            search->dampers[search->damper_count++] =
                add_damper(&search->mixing.formulation, mixing->units[i].area);
    }
}

static int damper_column_count(const Search *search)
{
    return search->damper_count * DAMPER_COLUMNS * search->mixing.formulation.market->period_count;
}

static void centre_damper(Search *search, const Damper *damper, const double *duals)
{
    const Formulation *formulation = &search->mixing.formulation;
    double hours = formulation->market->period_hours;
    bool has_reserve = formulation->areas[damper->area].reserve_rows != ABSENT;
    Column *step = &search->programme->columns[damper->first_column];
    for (int t = 0; t < formulation->market->period_count; t++) {
        double energy = thermal_price(formulation, duals, damper->area, ABSENT, t);
        double reserve = has_reserve ? reserve_price(formulation, duals, damper->area, t) : 0;
        for (int k = 0; k < COUNT_OF(STEP_ENDS); k++, step += 4) {
            double margin = search->give * damper->mean_cost * STEP_ENDS[k];
            step[0].cost = (margin + energy) * hours;
            step[1].cost = (margin - energy) * hours;
            step[2].cost = (margin + reserve) * hours;
            step[3].cost = (margin - reserve) * hours;
        }
    }
}

static bool solve_mixture(Search *search)
{
    const Programme *programme = search->programme;
    if (search->work > WORK_MAX || !solve_linear_again(programme, CHANGED_COSTS_OR_COLUMNS,
                                                       search->deadline_s, &search->solution))
        return false;
    search->work += (double)search->solution.pivot_count * programme->row_count +
                    WORK_A_TERM * programme->term_count;
    return true;
}

/* What the dampers trade in the solution, and what they gain by it, which is no part of a bound. */
typedef struct {
    double mw, gain;
} Damping;

static Damping damping_of(const Search *search)
{
    Arena *scratch = arena_new();
    const double *costs =
        programme_reduced_costs(scratch, search->programme, search->solution.duals);
    Damping damping = {0};
    for (int k = 0; k < damper_column_count(search); k++) {
        int j = search->first_damper_column + k;
        damping.mw += search->solution.values[j];
        damping.gain -= costs[j] * search->solution.values[j];
    }
    arena_free(scratch);
    return damping;
}

/* Returns whether the prices are exact. */
static bool raise_bound(Search *search)
{
    for (int round = 0; round < ROUNDS_MAX; round++) {
        for (int i = 0; i < search->damper_count; i++)
            centre_damper(search, &search->dampers[i], search->best_duals);
        if (!solve_mixture(search))
            break;
        Damping damping = damping_of(search);
        double hoped = search->solution.cost + damping.gain;
        double gain = mixing_add_better_responses(&search->mixing, search->solution.duals);
        double bound = hoped - gain;
        bool exact = gain == 0 && damping.mw < 1e-6;
        if (round > 0 && (gain == 0 || bound - search->best_bound > gain))
            search->give *= 2;
        else if (bound < search->best_bound)
            search->give *= 0.8;
        search->give = clamp(search->give, FIRST_GIVE, FIRST_GIVE * 1e6);
        if (exact || bound > search->best_bound) {
            search->best_bound = bound;
            search->best_duals = search->solution.duals;
        }
        if (exact)
            return true;
    }
    return false;
}

/* The least of the prices that the schedules so far allow are hull prices only if no other schedule
 * is better at them. If one is, it joins the others. */
static void lower_prices(Search *search)
{
    Programme *programme = search->programme;
    for (int k = 0; k < damper_column_count(search); k++)
        programme_fix(programme, search->first_damper_column + k, 0);
    for (int round = 0; round < LEAST_ROUNDS_MAX; round++) {
        Solution optimum = search->solution;
        optimum.values = ARENA_ARRAY(programme->arena, double, programme->column_count);
        memcpy(optimum.values, search->solution.values,
               search->solution.column_count * sizeof(double));
        const double *duals =
            least_duals(programme->arena, programme, &optimum, search->deadline_s);
        double gain = mixing_add_better_responses(&search->mixing, duals);
        if (gain == 0) {
            search->best_duals = duals;
            return;
        }
    }
}

static Hull read_mixed_plans(Arena *arena, const Search *search)
{
    const Formulation *formulation = &search->mixing.formulation;
    const Market *market = formulation->market;
    Arena *scratch = search->programme->arena;
    double *values = ARENA_ARRAY(scratch, double, search->programme->column_count);
    if (search->solution.values != NULL)
        memcpy(values, search->solution.values, search->mixing.grid_column_count * sizeof(double));
    const double *others_mw = programme_row_sums(scratch, search->programme, values);
    Hull hull = {search->best_bound, new_series_list(arena, market, market->area_count),
                 new_series_list(arena, market, market->line_count)};
    for (int t = 0; t < market->period_count; t++) {
        for (int a = 0; a < market->area_count; a++)
            hull.units_mw[a][t] =
                market->areas[a].load_mw[t] - others_mw[formulation->areas[a].balance_rows + t];
        for (int l = 0; l < market->line_count; l++)
            hull.flow_mw[l][t] = values[formulation->lines[l].flow + t];
    }
    return hull;
}

static bool is_large(const Market *market)
{
    long run_count = 0;
    for (const Area *area = market->areas; area < market->areas + market->area_count; area++)
        for (int u = 0; u < area->unit_count; u += count_alike_units(market, area, u))
            run_count++;
    return run_count * market->period_count > EXACT_SIZE_MAX;
}

Hull hull_find(Arena *arena, Day day, const double *start_duals, double deadline_s)
{
    Arena *scratch = arena_new();
    Search search = {.mixing = mixing_new(scratch, day.market, day.result, is_large(day.market)),
                     .programme = &search.mixing.formulation.programme,
                     .give = FIRST_GIVE,
                     .best_duals = start_duals,
                     .best_bound = -INFINITY,
                     .deadline_s = deadline_s};
    mixing_add_responses(&search.mixing, start_duals);
    add_dampers(&search);
    if (raise_bound(&search))
        lower_prices(&search);
    read_prices(&search.mixing.formulation, search.best_duals, PRICING_CONVEX_HULL, day.result);
    Hull hull = read_mixed_plans(arena, &search);
    arena_free(scratch);
    return hull;
}
