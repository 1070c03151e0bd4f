/* A unit's rules and costs, counted in periods. A spell is a run of periods on, from its start up
 * to but not including its end; a rest is a run of periods off. */
#ifndef TGCD_COMMITMENT_UNIT_MODEL_H
#define TGCD_COMMITMENT_UNIT_MODEL_H

#include <stdbool.h>

#include "base/numbers.h"
#include "commitment/unit_response.h"
#include "model/limits.h"

/* Up to `to_mw`, a period's running costs `base` + `slope` x output. */
typedef struct {
    double to_mw, base, slope;
} RunningCost;

/* The cost of a start after a rest of at most so many periods. */
typedef struct {
    int rest_periods;
    double cost;
} StartCost;

struct UnitModel {
    const Unit *unit;
    int periods;
    double period_hours;
    UnitLimits limits;
    double min_mw, max_mw;
    double opening_floor_mw; /* the least output that last night leaves for the first period */
    double cost_at_min;
    bool ramps_bind;
    int step_count, start_cost_count;
    const RunningCost *steps;     /* from min_mw to max_mw; at least one */
    const StartCost *start_costs; /* rising; the last covers the whole day */

    signed char duty[PERIODS_MAX]; /* as `forced`: what outages and must_run leave no choice in */
    bool falls[PERIODS_MAX + 1];   /* the ramp down into it is lifted, as at the day's end */
    unsigned char earliest_end[PERIODS_MAX]; /* of a spell that starts here */
    /* The cost of being first on in this period, or never; INFINITY where last night forbids it. */
    double opening_cost[PERIODS_MAX + 1];

    /* The most output and reserve together: at all (0 after the day), in a spell's first period,
     * and in its last. */
    double available_mw[PERIODS_MAX + 1], first_cap_mw[PERIODS_MAX], last_cap_mw[PERIODS_MAX];
};

static inline double running_cost(const UnitModel *model, double mw)
{
    double cost = model->steps[0].base + model->steps[0].slope * mw;
    for (int k = 1; k < model->step_count; k++)
        cost = larger(cost, model->steps[k].base + model->steps[k].slope * mw);
    return cost;
}

/* The least output in a spell's first period. */
static inline double first_floor_mw(const UnitModel *model, int period)
{
    return period == 0 ? model->opening_floor_mw : model->min_mw;
}

/* The most that output may drop into this period. */
static inline double drop_mw(const UnitModel *model, int period)
{
    return model->falls[period] ? model->max_mw : model->limits.down_mw;
}

#endif
