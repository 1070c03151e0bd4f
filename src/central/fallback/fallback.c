/* Hull prices, plain plans near the mixed ones, and their dispatch. */
#include <math.h>
#include <string.h>

#include "../dispatch.h"
#include "../look_ahead.h"
#include "base/numbers.h"
#include "central/central.h"
#include "plain_plans.h"

static const double NOISE_MW = 1e-4;
enum { DISPATCHES_MAX = 4 };

/* NULL if there is no need to look ahead, or no time. */
static bool **units_to_keep(Arena *arena, Day day, double deadline_s)
{
    if (!day.market->rules.look_ahead)
        return NULL;
    Arena *scratch = arena_new();
    Outline outline;
    bool **kept = NULL;
    Day noon = noon_to_noon(scratch, day);
    if (outline_day(scratch, noon, deadline_s, &outline)) {
        Plans plans = plain_plans(scratch, noon, &outline, NULL);
        kept = kept_for_morning(arena, day.market, &plans);
    }
    arena_free(scratch);
    return kept;
}

static double highest_output_mw(const Area *area, const AreaResult *plan, int t)
{
    double mw = 0;
    for (int u = 0; u < area->unit_count; u++)
        mw += plan->units[u].on[t] ? area->units[u].available_mw[t] : 0;
    return mw;
}

/* Asks for more than is on, where the dispatch shed load or lacked reserve; false if it did
 * neither. At first only the area that lacks is asked, then for shed load every area, and at last
 * for all. */
static bool ask_for_more(const Market *market, const Result *result, int dispatches,
                         double **wanted_mw)
{
    bool asked = false;
    for (int t = 0; t < market->period_count; t++) {
        double shed_mw = 0;
        for (int a = 0; a < market->area_count; a++)
            shed_mw += result->areas[a].lost_load_mw[t];
        for (int a = 0; a < market->area_count; a++) {
            const AreaResult *plan = &result->areas[a];
            double lacking_mw =
                plan->reserve_short_mw[t] + (dispatches == 1 ? plan->lost_load_mw[t] : shed_mw);
            if (lacking_mw <= NOISE_MW)
                continue;
            double on_mw = highest_output_mw(&market->areas[a], plan, t);
            wanted_mw[a][t] = dispatches + 1 == DISPATCHES_MAX
                                  ? INFINITY
                                  : larger(wanted_mw[a][t], on_mw) + 2 * lacking_mw;
            asked = true;
        }
    }
    return asked;
}

static bool has_plans(const Market *market, const Result *result, const Plans *plans)
{
    for (int a = 0; a < market->area_count; a++)
        for (int u = 0; u < market->areas[a].unit_count; u++)
            if (memcmp(result->areas[a].units[u].on, plans->on[a][u], market->period_count) != 0)
                return false;
    return true;
}

static bool solve(Arena *arena, const Market *market, const Solving *solving, Result *result)
{
    Day day = {market, result};
    bool **kept = units_to_keep(arena, day, solving->deadline_s);
    Outline outline;
    if (!outline_day(arena, day, solving->deadline_s, &outline))
        return false;
    int dispatches = 0;
    do {
        solving_report(solving, "fallback", dispatches + 1, NAN);
        Plans plans = plain_plans(arena, day, &outline, kept);
        bool is_new = dispatches == 0 || !has_plans(market, result, &plans);
        if (is_new && !dispatch_plans(market, &plans, solving->deadline_s, result))
            break;
        dispatches++;
    } while (dispatches < DISPATCHES_MAX &&
             ask_for_more(market, result, dispatches, outline.wanted_mw));
    result->method = METHOD_CENTRAL;
    result->lower_bound = -INFINITY; /* it has none beyond what the hull prices prove */
    return dispatches > 0;
}

const char *central_fallback_solve(const Market *market, const Solving *solving, Result *result)
{
    solving_report(solving, "fallback", 0, NAN);
    Arena *arena = arena_new();
    bool solved = solve(arena, market, solving, result);
    arena_free(arena);
    if (solved)
        return NULL;
    return solving_has_time(solving) ? "the fallback found no schedule"
                                     : "the fallback ran out of time";
}
