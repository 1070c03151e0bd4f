/* Why an area's prices are what they are, in terms that add up to each price. An area is told of
 * its own bid, the lines and public prices, and nothing else. docs/questions.md has the codes. */
#ifndef TGCD_EXPLAIN_PRICE_REASONS_H
#define TGCD_EXPLAIN_PRICE_REASONS_H

#include <stdbool.h>

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"

/* For an area or a period that does not apply. */
enum { NOWHERE = -1 };

typedef enum {
    CAUSE_UNEXPLAINED, /* the prices are no equilibrium */
    CAUSE_UNIT_OFFER,
    CAUSE_UNIT_RAMP,
    CAUSE_UNIT_COMMITMENT,
    CAUSE_SELL_STEP,
    CAUSE_BUY_STEP,
    CAUSE_RENEWABLES,
    CAUSE_RESERVOIR,
    CAUSE_STORE,
    CAUSE_LOST_LOAD,
    CAUSE_SPILL,
    CAUSE_RESERVE_SHORTFALL,
    CAUSE_BROKEN_LIMIT,
    CAUSE_OWN_CERTIFICATES,
    CAUSE_IMPORT,
    CAUSE_EXPORT,
    CAUSE_LINE_RAMP_OR_HOLD,
    CAUSE_CERTIFICATE_TRADE,
    CAUSE_LEAST_OF_RANGE,
    CAUSE_COUNT
} Cause;

typedef enum {
    TERM_ENERGY_PRICE,
    TERM_CERTIFICATE_PRICE,
    TERM_RESERVE_PRICE,
    TERM_QUOTA_PRICE,
    TERM_DELIVERED_CERTIFICATE_PRICE,
    TERM_SECURITY_PRICE,
    TERM_CORRIDOR_PRICE,
    TERM_BUYER_CERTIFICATE_VALUE, /* only its amount is told, which public prices imply */
    TERM_OFFER,
    TERM_BID,
    TERM_RENEWABLE_PRICE,
    TERM_NO_LOAD_COST,
    TERM_START_COST,
    TERM_DISCHARGE_PRICE,
    TERM_CERTIFICATE_FLOOR,
    TERM_QUOTA_PENALTY,
    TERM_LOSS,
    TERM_TARIFF,
    TERM_LOST_LOAD_PRICE,
    TERM_SPILL_PRICE,
    TERM_VIOLATION_PRICE,
    TERM_RESERVE_SHORTFALL_PRICE,
    TERM_COUNT
} TermCode;

/* Its amount is factor x value. */
typedef struct {
    TermCode code;
    const char *id; /* of a unit, step, store, line, corridor or security limit; or NULL */
    int area, period;
    double factor, value;
    bool linked; /* a price that moves with this one, and so counts in the sum of squares */
} Term;

typedef enum {
    BARRIER_LINE_FULL,
    BARRIER_LINE_MINIMUM,
    BARRIER_LINE_RAMP_OR_HOLD,
    BARRIER_LINE_CLOSED,
    BARRIER_CORRIDOR_FULL,
    BARRIER_COUNT
} BarrierCode;

/* What keeps an energy price apart from a neighbour's. */
typedef struct {
    BarrierCode code;
    const char *id;
    int neighbour;
    double margin; /* on one more MWh, for its sender without certificates; a corridor's price */
} Barrier;

/* Whether the cause alone leaves a range of prices, and if so which of them this is. */
typedef enum { RANGE_NONE, RANGE_LEAST, RANGE_ANY } RangeRule;

typedef struct {
    double price; /* as published */
    Cause cause;
    const char *id; /* of what sets it, or NULL */
    RangeRule range;
    bool at_price_limit; /* the terms add up to a price outside the market's limits */
    int term_count, barrier_count;
    Term *terms;
    Barrier *barriers;
    const UnitResult *plans; /* the two that a unit is indifferent between, or NULL */
} PriceReason;

/* Each has a reason for every period, or is NULL if the area has no such price. */
typedef struct {
    PriceReason *energy, *certificate, *reserve, *quota;
} AreaReasons;

/* The reasons for one area's published prices. */
AreaReasons explain_prices(Arena *arena, const Market *market, const Result *result, int area);

#endif
