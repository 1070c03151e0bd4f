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
        Plans plans = plain_plans(scratch, noon, &outline, NULL,
                                  ARENA_ARRAY(scratch, Cover, day.market->area_count));
        kept = kept_for_morning(arena, day.market, &plans);
    }
    arena_free(scratch);
    return kept;
}

/* Asks for more cover than was given, where the dispatch shed load or lacked reserve; false if it
 * did neither. First the area that lacks is asked, then for shed load every area, and last for all.
 */
static bool ask_for_more(const Market *market, const Result *result, int dispatches,
                         const Cover *given, Cover *wanted)
{
    double times = dispatches + 1 < DISPATCHES_MAX ? 2 * dispatches : INFINITY;
    bool asked = false;
    for (int t = 0; t < market->period_count; t++) {
        double shed_mw = 0;
        for (int a = 0; a < market->area_count; a++)
            shed_mw += result->areas[a].lost_load_mw[t];
        for (int a = 0; a < market->area_count; a++) {
            const AreaResult *plan = &result->areas[a];
            double lacking_mw =
                plan->reserve_short_mw[t] + (dispatches == 1 ? plan->lost_load_mw[t] : shed_mw);
            for (int need = 0; need < NEED_COUNT && lacking_mw > NOISE_MW; need++) {
                wanted[a].mw[need][t] = given[a].mw[need][t] + times * lacking_mw;
                asked = true;
            }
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
    Cover *given = ARENA_ARRAY(arena, Cover, market->area_count);
    int dispatches = 0;
    do {
        solving_report(solving, "fallback", dispatches + 1, NAN);
        Plans plans = plain_plans(arena, day, &outline, kept, given);
        bool is_new = dispatches == 0 || !has_plans(market, result, &plans);
        if (is_new && !dispatch_plans(market, &plans, solving->deadline_s, result))
            break;
        dispatches++;
    } while (dispatches < DISPATCHES_MAX &&
             ask_for_more(market, result, dispatches, given, outline.wanted));
    result->method = METHOD_FALLBACK;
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
