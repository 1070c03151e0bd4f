/* What a unit is offered, as its searches read it, and the plans that they find.
 *
 * A running unit's reserve is a cap less its output, and the cap is the least of a constant and
 * the output before plus the ramp. So reserve income is a charge on this period's output and a
 * concave credit on the last one's, and a spell's net cost is a sum of convex terms, one for each
 * output. Only the ramps tie them together. */
#ifndef TGCD_COMMITMENT_UNIT_DAY_H
#define TGCD_COMMITMENT_UNIT_DAY_H

#include "unit_model.h"

/* Prices are in money for a MW over one period. */
typedef struct {
    const UnitModel *model;
    double output_price[PERIODS_MAX]; /* of energy, less that of the reserve that it displaces */
    double reserve_price[PERIODS_MAX + 1]; /* 0 after the day */
    bool pays_reserve;
    double on_cost[PERIODS_MAX];
    bool must_be_on[PERIODS_MAX];
    unsigned char latest_end[PERIODS_MAX]; /* the first period, from this one, that must be off */
} UnitDay;

typedef struct {
    int start, end;
} Spell;

typedef struct {
    double net_cost; /* INFINITY: there is no plan */
    int spell_count;
    Spell spells[PERIODS_MAX / 2]; /* in the day's order */
} UnitPlan;

/* A period's net cost at this output, before the credit for its reserve's cap. */
static inline double period_cost(const UnitDay *day, int period, double mw)
{
    return running_cost(day->model, mw) - day->output_price[period] * mw + day->on_cost[period];
}

/* Whether a spell that starts here can last its minimum time. */
static inline bool may_start(const UnitDay *day, int period)
{
    return day->latest_end[period] > period &&
           day->latest_end[period] >= day->model->earliest_end[period];
}

static inline double plan_start_costs(const UnitModel *model, const UnitPlan *plan)
{
    double cost = plan->spell_count > 0 ? model->opening_cost[plan->spells[0].start] : 0;
    for (int i = 1; i < plan->spell_count; i++) {
        int rest = plan->spells[i].start - plan->spells[i - 1].end;
        cost += unit_start_cost(model->unit, rest * model->period_hours);
    }
    return cost;
}

#endif
