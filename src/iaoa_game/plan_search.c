/* An area's on/off plans. For each unit in turn IAOA searches over changes to the plans so far: a
 * stretch of periods in which the unit is switched, and another unit that does the opposite. */
#include <math.h>

#include "base/numbers.h"
#include "bidder.h"
#include "iaoa/iaoa.h"

enum { POPULATION = 12, ITERATIONS = 10 };

/* From before to means on, and to before from means off. A negative partner is none. */
enum { GENE_FROM, GENE_TO, GENE_PARTNER, GENE_COUNT };

static const double BOX = 100;
static const double OVERHANG = 0.15; /* of the day, so that stretches often reach its ends */

typedef struct {
    Bidder *bidder;
    Caution caution;
    int unit;
    double period_costs[PERIODS_MAX]; /* under the plans so far */
} PlanSearch;

typedef struct {
    int count;
    int units[2];
    Plan plans[2];
} Change;

static void add_switch(const Bidder *bidder, Change *change, int unit, int from, int to)
{
    Plan *plan = &change->plans[change->count];
    change->units[change->count++] = unit;
    plan->kind = bidder->plans[unit].kind;
    plan->limits = bidder->plans[unit].limits;
    for (int t = 0; t < bidder->board->period_count; t++)
        plan->on[t] = (t >= from) != (t >= to) ? from < to : bidder->plans[unit].on[t];
    plan_repair(plan);
}

static void decode(const PlanSearch *search, const double *genes, Change *change)
{
    const Bidder *bidder = search->bidder;
    double half_day = bidder->board->period_count / 2.0;
    int from = (int)lrint(half_day * (1 + (1 + 2 * OVERHANG) * genes[GENE_FROM] / BOX));
    int to = (int)lrint(half_day * (1 + (1 + 2 * OVERHANG) * genes[GENE_TO] / BOX));
    int unit_count = bidder->state->area->unit_count;
    int partner = (int)ceil(genes[GENE_PARTNER] / BOX * unit_count) - 1;
    change->count = 0;
    add_switch(bidder, change, search->unit, from, to);
    if (partner >= 0 && partner != search->unit && bidder->plans[partner].kind->has_choice)
        add_switch(bidder, change, partner, to, from);
}

/* Gives the unit this plan's range in the period; true if that is a change. */
static bool apply_range(const PlanSearch *search, int unit, const Plan *plan, int t)
{
    const Bidder *bidder = search->bidder;
    Range mw = search->caution.wary_of_ramps ? plan_reach(plan, &bidder->schedule->units[unit], t)
                                             : (Range){plan->low_mw[t], plan->high_mw[t]};
    Range *applied = &bidder->periods[t].others.sources[unit].mw;
    bool changed = applied->low != mw.low || applied->high != mw.high;
    *applied = mw;
    return changed;
}

/* A plan is valued with its units loaded up to the price that their output would leave. */
static double period_cost(const PlanSearch *search, int t)
{
    const Bidder *bidder = search->bidder;
    const AreaState *state = bidder->state;
    Period *period = &bidder->periods[t];
    double green_mw = period->chosen_mw[CHOICE_GREEN];
    double wanted_mw = state->area->load_mw[t] + state->goods[GOOD_ENERGY].carried_mw[t] - green_mw;
    Posting energy = bidder_posting(bidder, GOOD_ENERGY, t);
    double slope = energy.stiffness * search->caution.firmness;
    merit_measure(&period->others);
    double other_mw = merit_mw_at(&period->others, energy.price + slope * wanted_mw, slope);
    return bidder_supply_cost(bidder, t, green_mw, other_mw, search->caution.firmness);
}

static double standing_cost(const Plan *plan)
{
    int periods_on = 0;
    for (int t = 0; t < plan->kind->period_count; t++)
        periods_on += plan->on[t];
    return unit_plan_start_costs(plan->kind->unit_model, plan->on) / plan->kind->period_hours +
           periods_on * plan->kind->unit->no_load_cost;
}

/* The objective is what the change adds to the cost. */
static Fitness evaluate(void *context, const double *genes)
{
    const PlanSearch *search = context;
    const Bidder *bidder = search->bidder;
    Change change;
    decode(search, genes, &change);
    double added = 0;
    for (int i = 0; i < change.count; i++)
        added += standing_cost(&change.plans[i]) - standing_cost(&bidder->plans[change.units[i]]);
    for (int t = 0; t < bidder->board->period_count; t++) {
        bool changed = false;
        for (int i = 0; i < change.count; i++)
            changed |= apply_range(search, change.units[i], &change.plans[i], t);
        added += changed ? period_cost(search, t) - search->period_costs[t] : 0;
        for (int i = 0; i < change.count; i++)
            apply_range(search, change.units[i], &bidder->plans[change.units[i]], t);
    }
    return (Fitness){.objective = added};
}

static void cost_plans(PlanSearch *search)
{
    const Bidder *bidder = search->bidder;
    for (int t = 0; t < bidder->board->period_count; t++) {
        for (int u = 0; u < bidder->state->area->unit_count; u++)
            apply_range(search, u, &bidder->plans[u], t);
        search->period_costs[t] = period_cost(search, t);
    }
}

static void search_unit(PlanSearch *search)
{
    static const double LOW[GENE_COUNT] = {-BOX, -BOX, -BOX}, HIGH[GENE_COUNT] = {BOX, BOX, BOX};
    Bidder *bidder = search->bidder;
    double genes[GENE_COUNT];
    SearchProblem problem = {GENE_COUNT, LOW, HIGH, evaluate, search};
    IaoaSettings settings = {POPULATION, ITERATIONS, rng_next(&bidder->rng), NULL,
                             DIVE_TO_FLOCK_MEAN};
    if (iaoa_minimise(&problem, &settings, genes).fitness.objective >= 0)
        return;
    Change change;
    decode(search, genes, &change);
    for (int i = 0; i < change.count; i++)
        bidder->plans[change.units[i]] = change.plans[i];
    cost_plans(search);
}

void bidder_choose_plans(Bidder *bidder, Caution caution)
{
    PlanSearch search = {.bidder = bidder, .caution = caution};
    cost_plans(&search);
    int unit_count = bidder->state->area->unit_count;
    int first = rng_below(&bidder->rng, unit_count);
    for (int i = 0; i < unit_count; i++) {
        search.unit = (first + i) % unit_count;
        if (bidder->plans[search.unit].kind->has_choice)
            search_unit(&search);
    }
}
