/* The verifier's parts. */
#ifndef TGCD_VERIFY_CHECKS_H
#define TGCD_VERIFY_CHECKS_H

#include <math.h>

#include "base/problems.h"
#include "verify/ledger.h"

enum { WHOLE_DAY = -1, RULES_REPORTED_MAX = 16 };

/* An object in the result, such as areas/ID/units/ID. Each rule is reported once for it. */
typedef struct {
    Problems *problems;
    const char *list, *id;             /* NULL for the result itself */
    const char *inner_list, *inner_id; /* NULL unless it lies inside another */
    int reported_count;
    const char *reported[RULES_REPORTED_MAX];
} Place;

/* Something that must lie in a range, and the field of the result that a fault points to. */
typedef struct {
    const char *field, *what;
    double slack;
} Rule;

/* The pointer to a place's field, or with NULL to the place. */
const char *place_path(const Place *place, const char *field);

/* Adds a problem for a value outside its range. */
void report_fault(Place *place, Rule rule, int period, double value, Range range);

/* Reports the value unless it is finite and in range. */
static inline void expect_within(Place *place, Rule rule, int period, double value, Range range)
{
    if (!(isfinite(value) && value >= range.low - rule.slack && value <= range.high + rule.slack))
        report_fault(place, rule, period, value, range);
}

static inline Range exactly(double value)
{
    return (Range){value, value};
}

static inline Range at_most(double value)
{
    return (Range){-INFINITY, value};
}

/* Checks the decomposition, profiles, cuts and progress. */
void check_contracts(const Market *market, const Result *result, Problems *problems);

/* Checks a line's limits, and that its parts add up. */
void check_line(const Market *market, const Result *result, int line, Problems *problems);

/* Checks a unit's limits, ramps and minimum times. */
void check_unit(const Market *market, const Unit *unit, const UnitResult *plan, Place *place);

/* Checks a store's power and level. */
void check_store(const Market *market, const Storage *store, const StorageResult *run,
                 Place *place);

/* Checks a corridor's prices, and its flow if all of its lines are at hand. */
void check_corridor(const Market *market, const Result *result, int corridor, bool with_flow,
                    Problems *problems);

/* Checks an area's parts, balance, certificates, reserve, last resorts and prices. */
void check_area(const Ledger *ledger, Problems *problems);

/* Checks that an area's published prices are those of the result's set, held within the limits. */
void check_prices(const Ledger *ledger, Place *place);

/* Checks that the result publishes the set of prices that the case asks for. A method other than
 * the game may have run out of time for hull prices. */
void check_pricing(const Market *market, const Result *result, Problems *problems);

/* Checks that an area sells nothing while it sheds load, and spills only what it must. */
void check_own_last_resorts(const Ledger *ledger, Place *place);

/* Checks that no spot power flows round a loop, and that no line is closed without cause. */
void check_network_last_resorts(const Market *market, const Result *result,
                                const AreaAccount *accounts, Problems *problems);

#endif
