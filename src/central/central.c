#include "central/central.h"

#include <math.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "choices.h"
#include "dispatch.h"
#include "hull.h"
#include "look_ahead.h"

static const double LOOK_AHEAD_SHARE_OF_TIME = 0.4;

/* NULL if there is no need to look ahead, or no time. */
static bool **units_to_keep(Arena *arena, Day day, double deadline_s)
{
    double now_s = stopwatch_now_s();
    Choices choices;
    if (!day.market->rules.look_ahead ||
        !choose_plans(arena, noon_to_noon(arena, day), NULL,
                      now_s + LOOK_AHEAD_SHARE_OF_TIME * (deadline_s - now_s), &choices))
        return NULL;
    return kept_for_morning(arena, day.market, &choices.plans);
}

static bool solve(Arena *arena, const Market *market, double deadline_s, Result *result)
{
    Day day = {market, result};
    bool **kept = units_to_keep(arena, day, deadline_s);
    Choices choices;
    if (!choose_plans(arena, day, kept, deadline_s, &choices) ||
        !dispatch_plans(market, &choices.plans, deadline_s, result))
        return false;
    Hull hull = hull_find(arena, day, choices.duals, deadline_s);
    result->method = METHOD_CENTRAL;
    result->lower_bound = larger(hull.bound, kept == NULL ? choices.lower_bound : -INFINITY);
    return isfinite(result->lower_bound);
}

bool central_solve(const Market *market, const Solving *solving, Result *result, Problems *problems)
{
    solving_report(solving, "central", 0, NAN);
    Arena *arena = arena_new();
    bool solved = solve(arena, market, solving->deadline_s, result);
    arena_free(arena);
    if (!solved)
        problems_add(problems, "", "the central method %s",
                     solving_has_time(solving) ? "found no schedule" : "ran out of time");
    return solved;
}
