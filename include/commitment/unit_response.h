/* A unit's exact best response as a price taker, and what an on/off plan allows it. */
#ifndef TGCD_COMMITMENT_UNIT_RESPONSE_H
#define TGCD_COMMITMENT_UNIT_RESPONSE_H

#include <stdbool.h>

#include "base/arena.h"
#include "model/market.h"

/* What can be worked out once. It is read-only afterwards, so threads share it. */
typedef struct UnitModel UnitModel;

/* The model refers to `unit`, which must outlive it. The day has an even number of periods. */
const UnitModel *unit_model_new(Arena *arena, const Market *market, const Unit *unit);

/* Series, all finite. */
typedef struct {
    const double *energy_price;  /* per MWh */
    const double *reserve_price; /* per MWh, never negative; NULL: none */
    const double *on_cost;       /* money for being on in a period, of either sign; NULL: none */
    const signed char *forced;   /* 1 on, 0 off, -1 free; NULL: all free */
} UnitOffered;

typedef struct {
    bool on[PERIODS_MAX];
    double mw[PERIODS_MAX];
    double reserve_mw[PERIODS_MAX]; /* all that it holds, paid or not */
    double cost;                    /* its own, in money: running and starts, without on_cost */
} UnitSchedule;

/* The least of cost + on_cost - income, in money, under every rule of a unit; where being on costs
 * nothing, the unit is on. INFINITY, with `schedule` untouched, if `forced` admits no schedule.
 * `schedule` may be NULL. */
double unit_best_response(const UnitModel *model, const UnitOffered *offered,
                          UnitSchedule *schedule);

/* For many plans at one offer: what they share is worked out once. */
typedef struct UnitCosting UnitCosting;

/* Refers to the offer's series. Its `forced` is not looked at. */
const UnitCosting *unit_costing_new(Arena *arena, const UnitModel *model,
                                    const UnitOffered *offered);

/* As unit_best_response with this plan forced, which must admit a schedule. */
double unit_costing_net_cost(const UnitCosting *costing, const bool *on);

/* The tightest bounds on output in each period of a plan, and the cap on output + reserve apart
 * from the ramp from the period before; all 0 where it is off. False if the plan admits no output.
 * Minimum times and must_run are not looked at. */
bool unit_plan_envelope(const UnitModel *model, const bool *on, double *low_mw, double *high_mw,
                        double *reach_mw);

/* The cost of a plan's starts, in money. */
double unit_plan_start_costs(const UnitModel *model, const bool *on);

#endif
