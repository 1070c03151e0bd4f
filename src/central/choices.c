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
static const double SEARCH_SHARE_OF_TIME = 0.8;

static int count_choices(const Programme *programme)
{
    int count = 0;
    for (int j = 0; j < programme->column_count; j++)
        count +=
            programme->columns[j].whole && programme->columns[j].low < programme->columns[j].high;
    return count;
}

static SearchLimits search_limits(const Programme *programme, double deadline_s)
{
    return (SearchLimits){.gap = count_choices(programme) <= FEW_CHOICES ? TIGHT_GAP : LOOSE_GAP,
                          .node_count =
                              (int)clamp(NODE_BUDGET_TERMS / programme->term_count, 50, 5000),
                          .deadline_s = deadline_s};
}

static bool is_whole(const Programme *programme, const double *values, int first, int count)
{
    for (int j = first; j < first + count; j++) {
        if (programme->columns[j].whole && fabs(values[j] - rint(values[j])) > 1e-9)
            return false;
    }
    return true;
}

/* A unit keeps its relaxed plan if that is whole, and is otherwise on whenever it can be. */
static void choose_plan(Formulation *formulation, const Unit *unit, int first,
                        const double *relaxed)
{
    const Market *market = formulation->market;
    bool keeps_plan = is_whole(&formulation->programme, relaxed, first, market->period_count);
    bool on[PERIODS_MAX];
    unit_always_on(market, unit, on);
    for (int t = 0; t < market->period_count; t++)
        programme_fix(&formulation->programme, first + t,
                      keeps_plan ? rint(relaxed[first + t]) : on[t]);
}

/* Choices that need no search. Held lines change when their widest schedules do. */
static void choose_from_relaxation(Formulation *formulation, const double *relaxed)
{
    const Market *market = formulation->market;
    for (int a = 0; a < market->area_count; a++) {
        for (int u = 0; u < market->areas[a].unit_count; u++)
            choose_plan(formulation, &market->areas[a].units[u], formulation->areas[a].units[u].on,
                        relaxed);
    }
    for (int l = 0; l < market->line_count; l++) {
        int change = formulation->lines[l].change;
        double mw[PERIODS_MAX];
        if (change == ABSENT ||
            !line_widest_schedule(market, &market->lines[l],
                                  formulation->result->lines[l].contract_mw, mw))
            continue;
        for (int t = 1; t < market->period_count; t++)
            programme_fix(&formulation->programme, change + t, mw[t] != mw[t - 1]);
    }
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
static bool search_nearby(const Formulation *formulation, double deadline_s, const double *relaxed,
                          Solution *found)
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
    SearchLimits limits = search_limits(&formulation->programme, deadline_s);
    limits.gap /= 2;
    double no_bound = INFINITY;
    return solve_mixed(&nearby, limits, found, &no_bound);
}

/* The best whole solution that the searches find; it has no values if they find none. */
static Solution search(const Formulation *formulation, double deadline_s, const Solution *relaxed,
                       double *lower_bound)
{
    const Programme *programme = &formulation->programme;
    if (is_whole(programme, relaxed->values, 0, programme->column_count))
        return *relaxed;
    Solution best = {.cost = INFINITY};
    if (count_choices(programme) > FEW_CHOICES &&
        search_nearby(formulation, deadline_s, relaxed->values, &best) &&
        best.cost - relaxed->cost <= LOOSE_GAP * fabs(best.cost))
        return best;
    Solution found = {.cost = INFINITY};
    (void)solve_mixed(programme, search_limits(programme, deadline_s), &found, lower_bound);
    return found.cost < best.cost ? found : best;
}

/* The relaxation comes first, so that there is a bound and a plan however the search ends. */
bool solve_with_choices(Formulation *formulation, double deadline_s, Solution *solution,
                        double *lower_bound)
{
    Programme *programme = &formulation->programme;
    if (!solve_linear(programme, deadline_s, solution))
        return false;
    *lower_bound = solution->cost;
    if (count_choices(programme) == 0)
        return true;
    double now_s = stopwatch_now_s();
    Solution best = search(formulation, now_s + SEARCH_SHARE_OF_TIME * (deadline_s - now_s),
                           solution, lower_bound);
    if (best.values != NULL)
        fix_whole_columns(programme, best.values, 0, programme->column_count);
    else
        choose_from_relaxation(formulation, solution->values);
    return solve_linear(programme, deadline_s, solution);
}
