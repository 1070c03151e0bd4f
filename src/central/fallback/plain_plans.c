#include "plain_plans.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "commitment/line_response.h"
#include "commitment/unit_response.h"
#include "model/limits.h"

/* Many alike units may break even at a hull price, of which few are needed. At this share of it
 * they wait to be called. */
static const double PRICE_SHARE = 0.99;
/* A period that lacks power pays this many times lost_load_price, which outweighs any start. */
static const double CALL_WEIGHT = 100;
static const double NOISE_MW = 1e-4;

typedef struct {
    bool on[PERIODS_MAX];
    Cover cover;
    double net_cost; /* at the hull prices */
} Plan;

typedef struct {
    const UnitModel *model;
    double up_mw;
    double energy_price[PERIODS_MAX];
    Plan plan;
    double
        loss_a_mw; /* if it is called, as last worked out; INFINITY once it has no more to give */
} Candidate;

typedef struct {
    const Market *market;
    int count;
    Candidate *candidates;
    double reserve_price[PERIODS_MAX];
    Cover wanted, given;
} PriorityList;

static double lacking_mw(const PriorityList *list, int need, int t)
{
    return larger(list->wanted.mw[need][t] - list->given.mw[need][t], 0);
}

static Plan best_plan(const PriorityList *list, const Candidate *candidate,
                      const double *energy_price, const signed char *forced)
{
    UnitSchedule best = {0};
    (void)unit_best_response(
        candidate->model, &(UnitOffered){energy_price, list->reserve_price, NULL, forced}, &best);
    Plan plan = {0};
    signed char same[PERIODS_MAX];
    for (int t = 0; t < list->market->period_count; t++) {
        plan.on[t] = best.on[t];
        same[t] = (signed char)best.on[t];
    }
    plan.net_cost = unit_best_response(
        candidate->model, &(UnitOffered){candidate->energy_price, list->reserve_price, NULL, same},
        NULL);
    double low_mw[PERIODS_MAX], reach_mw[PERIODS_MAX];
    double *high_mw = plan.cover.mw[NEED_REACH];
    (void)unit_plan_envelope(candidate->model, plan.on, low_mw, high_mw, reach_mw);
    for (int t = 0; t < list->market->period_count; t++)
        plan.cover.mw[NEED_RISE][t] = smaller(candidate->up_mw, high_mw[t] - low_mw[t]);
    return plan;
}

/* The plan that adds the most where power lacks. Sets the candidate's loss_a_mw. */
static Plan plan_if_called(const PriorityList *list, Candidate *candidate)
{
    double price[PERIODS_MAX];
    signed char forced[PERIODS_MAX];
    for (int t = 0; t < list->market->period_count; t++) {
        price[t] = lacking_mw(list, NEED_REACH, t) + lacking_mw(list, NEED_RISE, t) > NOISE_MW
                       ? CALL_WEIGHT * list->market->rules.lost_load_price
                       : candidate->energy_price[t];
        forced[t] = candidate->plan.on[t] ? 1 : -1;
    }
    Plan plan = best_plan(list, candidate, price, forced);
    double added_mw = 0;
    for (int need = 0; need < NEED_COUNT; need++)
        for (int t = 0; t < list->market->period_count; t++)
            added_mw += clamp(plan.cover.mw[need][t] - candidate->plan.cover.mw[need][t], 0,
                              lacking_mw(list, need, t));
    candidate->loss_a_mw =
        added_mw > NOISE_MW ? (plan.net_cost - candidate->plan.net_cost) / added_mw : INFINITY;
    return plan;
}

static void adopt(PriorityList *list, Candidate *candidate, const Plan *plan)
{
    for (int need = 0; need < NEED_COUNT; need++)
        for (int t = 0; t < list->market->period_count; t++)
            list->given.mw[need][t] += plan->cover.mw[need][t] - candidate->plan.cover.mw[need][t];
    candidate->plan = *plan;
}

static Candidate *least_losing(const PriorityList *list)
{
    Candidate *least = NULL;
    for (Candidate *each = list->candidates; each < list->candidates + list->count; each++) {
        if (each->loss_a_mw < (least != NULL ? least->loss_a_mw : INFINITY))
            least = each;
    }
    return least;
}

/* Losses go stale as the lack shrinks, so the least is worked out again before it is trusted. */
static void call_units(PriorityList *list)
{
    for (Candidate *next = least_losing(list); next != NULL; next = least_losing(list)) {
        Plan plan = plan_if_called(list, next);
        if (least_losing(list) == next) {
            adopt(list, next, &plan);
            next->loss_a_mw = INFINITY;
        }
    }
}

static double unit_price(const Area *area, const AreaResult *prices, int u, int t)
{
    double price = prices->hull_energy_price[t];
    for (int s = 0; s < area->security_count; s++)
        price += prices->hull_multipliers.security_price[s][t] *
                 (area->security[s].import - area->security[s].unit_factors[u]);
    return price;
}

static void list_unit(Arena *arena, PriorityList *list, Day day, int a, int u, bool kept)
{
    const Market *market = list->market;
    const Unit *unit = &market->areas[a].units[u];
    Candidate *candidate = &list->candidates[u];
    candidate->model = unit_model_new(arena, market, unit);
    candidate->up_mw = unit_limits(market, unit).up_mw;
    candidate->loss_a_mw =
        unit->steps[0].price < market->rules.lost_load_price ? -INFINITY : INFINITY;
    signed char forced[PERIODS_MAX];
    for (int t = 0; t < market->period_count; t++) {
        candidate->energy_price[t] =
            PRICE_SHARE * unit_price(&market->areas[a], &day.result->areas[a], u, t);
        forced[t] = kept && t + 1 == market->period_count ? 1 : -1;
    }
    Plan plan = best_plan(list, candidate, candidate->energy_price, forced);
    adopt(list, candidate, &plan);
}

static Cover plan_units(Day day, int a, const Cover *wanted, const bool *kept, bool **on)
{
    const Market *market = day.market;
    Arena *scratch = arena_new();
    int count = market->areas[a].unit_count;
    PriorityList list = {market, count, .candidates = ARENA_ARRAY(scratch, Candidate, count),
                         .wanted = *wanted};
    for (int t = 0; t < market->period_count; t++)
        list.reserve_price[t] =
            PRICE_SHARE * larger(day.result->areas[a].hull_multipliers.reserve_price[t], 0);
    for (int u = 0; u < count; u++)
        list_unit(scratch, &list, day, a, u, kept != NULL && kept[u]);
    call_units(&list);
    for (int u = 0; u < count; u++)
        memcpy(on[u], list.candidates[u].plan.on, market->period_count * sizeof(bool));
    arena_free(scratch);
    return list.given;
}

/* A held line changes where the schedule nearest to its mixed flow does, and wherever else the hold
 * leaves room. */
static void plan_changes(Arena *arena, Day day, int l, const double *wanted_mw, bool *changes)
{
    const Market *market = day.market;
    int hold = line_limits(market, &market->lines[l]).hold_periods;
    if (hold == 1)
        return;
    const LineModel *model =
        line_model_new(arena, market, &market->lines[l], day.result->lines[l].contract_mw, NULL);
    LineSchedule nearest = {0};
    (void)line_nearest_schedule(model, &(LineWish){.wanted_mw = wanted_mw}, &nearest);
    for (int t = 1, last = 0; t + hold <= market->period_count; t++) {
        bool has_room = t - last >= hold && memchr(&nearest.changes[t], true, hold) == NULL;
        changes[t] = nearest.changes[t] || has_room;
        last = changes[t] ? t : last;
    }
}

Plans plain_plans(Arena *arena, Day day, const Outline *outline, bool *const *kept, Cover *given)
{
    Plans plans = plans_new(arena, day.market);
    for (int a = 0; a < day.market->area_count; a++)
        given[a] =
            plan_units(day, a, &outline->wanted[a], kept != NULL ? kept[a] : NULL, plans.on[a]);
    for (int l = 0; l < day.market->line_count; l++)
        plan_changes(arena, day, l, outline->flow_mw[l], plans.changes[l]);
    return plans;
}
