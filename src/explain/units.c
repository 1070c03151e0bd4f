/* A unit is indifferent along a step of its offer, along a ramp, or, where its on/off plan is its
 * own choice, between two plans. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "commitment/unit_response.h"
#include "model/limits.h"
#include "nudging.h"
#include "parties.h"
#include "worth.h"

typedef struct {
    const Market *market;
    const Unit *unit;
    const UnitModel *model;
    Maker maker;
    const double *reserve_price;
    double worth[PERIODS_MAX];
    signed char forced[PERIODS_MAX];
} Generator;

/* A plan's second quantity is its reserve. */
static void respond(const void *self, const double *nudge, Plan *plan)
{
    const Generator *generator = self;
    int periods = generator->market->period_count;
    double energy[PERIODS_MAX];
    double reserve[PERIODS_MAX];
    for (int t = 0; t < periods; t++) {
        energy[t] = generator->worth[t] + nudge[ENERGY + t];
        reserve[t] = larger(generator->reserve_price[t] + nudge[SECOND + t], 0);
    }
    bool is_paid = sum_of(reserve, periods) > 0;
    UnitOffered offered = {energy, is_paid ? reserve : NULL, .forced = generator->forced};
    UnitSchedule best = {0};
    unit_best_response(generator->model, &offered, &best);
    for (int t = 0; t < periods; t++) {
        plan->on[t] = best.on[t];
        plan->mw[ENERGY + t] = best.mw[t];
        plan->mw[SECOND + t] = generator->reserve_price[t] > 0 ? best.reserve_mw[t] : 0;
    }
}

static void add_offers(Inquiry *inquiry, const Unit *unit, double from_mw, double to_mw)
{
    double edge_mw = 0;
    for (const CostStep *step = unit->steps; step < unit->steps + unit->step_count; step++) {
        double more_mw = clamp(to_mw, edge_mw, step->to_mw) - clamp(from_mw, edge_mw, step->to_mw);
        draft_add(inquiry, given_part(TERM_OFFER, unit->id, step->price), -more_mw);
        edge_mw = step->to_mw;
    }
}

/* Adds a plan's no-load and start costs, by the hour as all else is. */
static void add_commitment(Inquiry *inquiry, const Unit *unit, const bool *on, double sign)
{
    double hours = inquiry->market->period_hours;
    const UnitState *initial = &unit->initial;
    bool was_on = initial->given ? initial->on : on[0];
    double hours_off = initial->given ? initial->hours : INFINITY;
    for (int t = 0; t < inquiry->market->period_count; t++) {
        if (on[t])
            draft_add(inquiry, given_part(TERM_NO_LOAD_COST, unit->id, unit->no_load_cost), sign);
        if (on[t] && !was_on)
            draft_add(inquiry,
                      given_part(TERM_START_COST, unit->id, unit_start_cost(unit, hours_off)),
                      sign / hours);
        hours_off = on[t] ? 0 : (was_on ? 0 : hours_off) + hours;
        was_on = on[t];
    }
}

static UnitResult copy_plan(const Inquiry *inquiry, const Plan *plan)
{
    int periods = inquiry->market->period_count;
    return (UnitResult){arena_copy(inquiry->arena, plan->on, periods, sizeof(bool)),
                        arena_copy(inquiry->arena, plan->mw, periods, sizeof(double))};
}

static bool compare(Inquiry *inquiry, const void *self, const Plan *one, const Plan *other)
{
    const Generator *generator = self;
    const Unit *unit = generator->unit;
    bool recommits = memcmp(one->on, other->on, sizeof one->on) != 0;
    Cause dispatch = periods_apart(one, other) > 1 ? CAUSE_UNIT_RAMP : CAUSE_UNIT_OFFER;
    draft_begin(inquiry, recommits ? CAUSE_UNIT_COMMITMENT : dispatch, unit->id);
    for (int t = 0; t < inquiry->market->period_count; t++) {
        if (one->mw[t] != other->mw[t]) {
            add_offers(inquiry, unit, other->mw[t], one->mw[t]);
            add_energy_worth(inquiry, generator->maker, t, one->mw[t] - other->mw[t]);
        }
        draft_add(inquiry, price_part(inquiry, TERM_RESERVE_PRICE, generator->maker.area, t),
                  one->mw[SECOND + t] - other->mw[SECOND + t]);
    }
    if (recommits) {
        add_commitment(inquiry, unit, one->on, -1);
        add_commitment(inquiry, unit, other->on, 1);
    }
    Indifference *kept = draft_keep(inquiry);
    if (kept != NULL && recommits) {
        UnitResult plans[] = {copy_plan(inquiry, one), copy_plan(inquiry, other)};
        kept->plans = arena_copy(inquiry->arena, plans, COUNT_OF(plans), sizeof(UnitResult));
    }
    return kept != NULL;
}

static Generator generator_for(Inquiry *inquiry, int area, int unit)
{
    const Result *result = inquiry->result;
    Generator generator = {
        .market = inquiry->market,
        .unit = &inquiry->market->areas[area].units[unit],
        .maker = {area, ROLE_UNIT, unit},
        .reserve_price = inquiry_prices(inquiry, area).multipliers->reserve_price,
    };
    energy_worth(inquiry, generator.maker, generator.worth);
    const bool *on = result->areas[area].units[unit].on;
    for (int t = 0; t < inquiry->market->period_count; t++)
        generator.forced[t] = (signed char)(result->pricing == PRICING_MARGINAL ? on[t] : -1);
    return generator;
}

static bool have_same_choice(const Generator *one, const Generator *other)
{
    bool same = other->unit != NULL && units_alike(one->market, one->unit, other->unit);
    for (int t = 0; same && t < one->market->period_count; t++)
        same = one->worth[t] == other->worth[t] && one->forced[t] == other->forced[t];
    return same;
}

void find_units(Inquiry *inquiry, int area)
{
    const Market *market = inquiry->market;
    Generator last = {0};
    for (int u = 0; u < market->areas[area].unit_count; u++) {
        Generator generator = generator_for(inquiry, area, u);
        if (have_same_choice(&generator, &last))
            continue;
        Arena *scratch = arena_new();
        generator.model = unit_model_new(scratch, market, generator.unit);
        Party party = {&generator, .respond = respond, .compare = compare};
        price_energy(&party, market->period_count);
        for (int t = 0; t < market->period_count; t++)
            party.priced[SECOND + t] = generator.reserve_price[t] > 0;
        nudge_party(inquiry, &party);
        arena_free(scratch);
        last = generator;
    }
}
