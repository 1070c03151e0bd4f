/* Why a unit did not run: what running would have earned at the published prices, or what barred
 * it. Nothing is read of other areas. */
#ifndef TGCD_EXPLAIN_UNIT_REASONS_H
#define TGCD_EXPLAIN_UNIT_REASONS_H

#include "base/arena.h"
#include "commitment/unit_response.h"
#include "model/market.h"
#include "model/result.h"

typedef enum {
    UNIT_RAN,
    UNIT_OUTAGE,
    UNIT_MINIMUM_DOWN_TIME,
    UNIT_WOULD_LOSE,
    UNIT_SECURITY_LIMIT, /* it would gain, but for what it costs under a security limit */
    UNIT_BREAKS_EVEN,
    UNIT_WOULD_GAIN, /* but the market has no room for the whole of it at these prices */
    UNIT_VERDICT_COUNT
} UnitVerdict;

/* A plan and its money over the day. */
typedef struct {
    UnitSchedule schedule;
    double energy_mwh;
    double energy_income, reserve_income, security_income;
    double offer_cost, no_load_cost, start_cost;
    double profit;
} UnitAccount;

typedef struct {
    UnitVerdict verdict;
    double profit_change; /* by its best plan that runs then; NAN if it ran, or could not */
} UnitPeriodReason;

typedef struct {
    UnitVerdict verdict; /* for the day as a whole */
    UnitAccount scheduled;
    const UnitAccount *best_running; /* NULL if it could run in no period */
    UnitPeriodReason periods[PERIODS_MAX];
} UnitReasons;

/* The reasons for one of an area's units. */
const UnitReasons *explain_unit(Arena *arena, const Market *market, const Result *result, int area,
                                int unit);

#endif
