#include "choices.h"

#include <math.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "model/line_room.h"
#include "model/unit_room.h"
#include "solver.h"

/* A search among few choices can be all but finished; a larger one stops at a gap of 0.05%. */
enum { FEW_CHOICES = 500 };
static const double TIGHT_GAP = 1e-6, LOOSE_GAP = 5e-4;
static const double NODE_BUDGET_TERMS = 2e7; /* nodes times the programme's terms */
static const double SEARCH_SHARE_OF_TIME = 0.6;
/* With lost load this much dearer, a few kWh of it outweigh any start. */
static const double SHEDDING_WEIGHT = 1e4;
static const double NOISE_MW = 1e-4;

static int count_choices(const Programme *programme)
{
    int count = 0;
    for (int j = 0; j < programme->column_count; j++)
        count +=
            programme->columns[j].whole && programme->columns[j].low < programme->columns[j].high;
    return count;
}

static SearchLimits search_limits(const Programme *programme, double cost, double deadline_s)
{
    double now_s = stopwatch_now_s();
    double gap = count_choices(programme) <= FEW_CHOICES ? TIGHT_GAP : LOOSE_GAP;
    return (SearchLimits){.gap_cost = gap * fabs(cost),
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

/* Plans that need no search. A unit keeps its relaxed plan if that is whole, and is otherwise on
 * whenever it can be. Held lines change when their widest schedules do. */
static Plans plans_near(const Formulation *formulation, const double *relaxed)
{
    const Market *market = formulation->market;
    Plans plans = plans_of_solution(formulation->programme.arena, formulation, relaxed);
    for (int a = 0; a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++) {
            if (!is_whole(&formulation->programme, relaxed, formulation->areas[a].units[u].on,
                          market->period_count))
                unit_always_on(market, &market->areas[a].units[u], plans.on[a][u]);
        }
    }
    for (int l = 0; l < market->line_count; l++) {
        double mw[PERIODS_MAX];
        if (!line_widest_schedule(market, &market->lines[l],
                                  formulation->result->lines[l].contract_mw, mw))
            continue;
        for (int t = 1; t < market->period_count; t++)
            plans.changes[l][t] = mw[t] != mw[t - 1];
    }
    return plans;
}

static void fix_whole_columns(Programme *programme, const double *values, int first, int count)
{
    for (int j = first; j < first + count; j++) {
        if (programme->columns[j].whole)
            programme_fix(programme, j, rint(values[j]));
    }
}

/* Searches only among the units that the relaxation leaves undecided, which in a large market are
 * few. This proves no bound. */
static bool search_nearby(const Formulation *formulation, SearchLimits limits,
                          const double *relaxed, Solution *found)
{
    const Market *market = formulation->market;
    Programme nearby = formulation->programme;
    nearby.columns = arena_copy(nearby.arena, nearby.columns, nearby.column_count, sizeof(Column));
    for (int a = 0; a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++) {
            int first = formulation->areas[a].units[u].on;
            if (is_whole(&nearby, relaxed, first, market->period_count))
                fix_whole_columns(&nearby, relaxed, first, market->period_count);
        }
    }
    limits.gap_cost /= 2;
    double no_bound = INFINITY;
    return solve_mixed(&nearby, limits, found, &no_bound);
}

/* The best whole solution that the searches find; it costs INFINITY if they find none. */
static Solution search(const Formulation *formulation, SearchLimits limits, const Solution *relaxed,
                       double *lower_bound)
{
    const Programme *programme = &formulation->programme;
    if (is_whole(programme, relaxed->values, 0, programme->column_count))
        return *relaxed;
    Solution best = {.cost = INFINITY};
    if (count_choices(programme) > FEW_CHOICES &&
        search_nearby(formulation, limits, relaxed->values, &best) &&
        best.cost - relaxed->cost <= limits.gap_cost)
        return best;
    Solution found = {.cost = INFINITY};
    (void)solve_mixed(programme, limits, &found, lower_bound);
    return found.cost < best.cost ? found : best;
}

static void formulate_keeping(Formulation *formulation, bool *const *kept)
{
    const Market *market = formulation->market;
    formulate_free_market(formulation);
    for (int a = 0; kept != NULL && a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++) {
            int last = formulation->areas[a].units[u].on + market->period_count - 1;
            if (kept[a][u])
                programme_fix(&formulation->programme, last, 1);
        }
    }
}

static double lost_mw(const Formulation *formulation, const double *values)
{
    double mw = 0;
    for (int a = 0; a < formulation->market->area_count; a++)
        mw += sum_of(values + formulation->areas[a].lost, formulation->market->period_count);
    return mw;
}

/* A start is no reason to shed, so plans that shed load are chosen again with that far dearer. */
static const double *shedding_last(const Formulation *plain, bool *const *kept,
                                   const Solution *cheapest, double deadline_s)
{
    double shed_mw = lost_mw(plain, cheapest->values);
    if (shed_mw <= NOISE_MW)
        return cheapest->values;
    Formulation weighted = formulation_new(plain->programme.arena, plain->market, plain->result);
    weighted.allow_unbacked = plain->allow_unbacked;
    weighted.last_resort_weight = SHEDDING_WEIGHT;
    formulate_keeping(&weighted, kept);
    Solution relaxed = {0};
    if (!solve_linear(&weighted.programme, deadline_s, &relaxed) ||
        lost_mw(&weighted, relaxed.values) >= shed_mw - NOISE_MW)
        return cheapest->values;
    double no_bound = INFINITY;
    Solution found =
        search(&weighted, search_limits(&weighted.programme, cheapest->cost, deadline_s), &relaxed,
               &no_bound);
    bool sheds_less = isfinite(found.cost) && lost_mw(&weighted, found.values) < shed_mw - NOISE_MW;
    return sheds_less ? found.values : cheapest->values;
}

/* The relaxation comes first, so that there is a bound and a plan however the search ends. */
static bool attempt(Formulation *formulation, bool *const *kept, double deadline_s,
                    Choices *choices)
{
    const Programme *programme = &formulation->programme;
    formulate_keeping(formulation, kept);
    Solution relaxed = {0};
    if (!solve_linear(programme, deadline_s, &relaxed))
        return false;
    *choices = (Choices){.duals = relaxed.duals, .lower_bound = relaxed.cost};
    Solution best = search(formulation, search_limits(programme, relaxed.cost, deadline_s),
                           &relaxed, &choices->lower_bound);
    if (isinf(best.cost))
        choices->plans = plans_near(formulation, relaxed.values);
    else
        choices->plans = plans_of_solution(programme->arena, formulation,
                                           shedding_last(formulation, kept, &best, deadline_s));
    return true;
}

bool choose_plans(Arena *arena, Day day, bool *const *kept, double deadline_s, Choices *choices)
{
    for (int tries = 0; tries < 2; tries++) {
        Formulation formulation = formulation_new(arena, day.market, day.result);
        formulation.allow_unbacked = tries > 0;
        if (attempt(&formulation, kept, deadline_s, choices))
            return true;
    }
    return false;
}
