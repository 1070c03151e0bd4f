/* A cleared day. Lists run parallel to the market's, and each `double *` is a series unless it
 * says otherwise. docs/result-format.md has the fields. */
#ifndef TGCD_MODEL_RESULT_H
#define TGCD_MODEL_RESULT_H

#include <stdbool.h>

#include "base/arena.h"
#include "model/market.h"

typedef enum { METHOD_GAME, METHOD_CENTRAL, METHOD_IAOA, METHOD_FALLBACK } Method;

typedef struct {
    double energy_mwh; /* as decomposed */
    double cut_mwh, progress;
    double *mw;
} ContractResult;

typedef struct {
    double *flow_mw, *contract_mw, *green_mw, *other_mw;
    double buyer_split; /* this line's part of its receiver's spot purchases */
    /* Where a last-resort rule keeps the flow from rising: its sender sheds load, its receiver
     * spills, or it lies on a loop of lines. The equilibrium takes this as given, like a plan. */
    bool *closed;
} LineResult;

typedef struct {
    double *flow_mw;
    double *shadow_price, *hull_price; /* from 0 to violation_price */
} CorridorResult;

typedef struct {
    bool *on;
    double *mw;
} UnitResult;

typedef struct {
    double *charge_mw, *discharge_mw;
    /* Where the side that is idle may not start, because the store would then do both at once.
     * The equilibrium takes this as given, like a plan. */
    bool *one_way;
} StorageResult;

/* What an area's own limits are worth to it, per MWh. With these the verifier can bound the area's
 * regret by arithmetic; wrong values only loosen that bound, so it need not trust them. */
typedef struct {
    bool given;
    double *quota_price;                 /* a certificate held: from the floor to the penalty */
    double *delivered_certificate_price; /* a spot certificate arriving over a line */
    double **security_price;             /* for each security limit: from 0 to violation_price */
    double *reserve_price;               /* from 0 to reserve_shortfall_price */
} AreaMultipliers;

typedef struct {
    double *energy_price, *certificate_price, *reserve_price; /* as published */
    double *shadow_energy_price, *shadow_certificate_price;
    double *hull_energy_price, *hull_certificate_price;
    UnitResult *units;
    StorageResult *storage;
    double *renewable_mw, *lost_load_mw, *spill_mw, *reserve_short_mw;
    double **sell_mw, **buy_mw;
    double profit;
    double lost_opportunity; /* what it and its inbound lines forgo at the hull prices */
    AreaMultipliers multipliers, hull_multipliers; /* with the shadow prices, and the hull prices */
} AreaResult;

/* One round of the game, as means over the day. */
typedef struct {
    int round;
    double imbalance_mwh;
    double *energy_price, *certificate_price; /* one for each area */
    double *green_share, *other_share;        /* one for each line: parts of its spot room */
} GameRound;

/* The game's own outcome, before closing. No rounds means that no game was played. */
typedef struct {
    int rounds;
    bool converged;
    double imbalance_mwh, traded_mwh;
    int trace_count;
    GameRound *trace;
} GameReport;

typedef struct Warning {
    const char *code;    /* stable, such as lost_load */
    const char *area_id; /* whose private affair it is; NULL if it may be shown to anyone */
    const char *message; /* names the place, the periods and the amount */
    struct Warning *next;
} Warning;

typedef struct {
    Method method;               /* what really produced it */
    const char *fallback_reason; /* why that is not the method asked for, or NULL */
    Pricing pricing;             /* the set that is published */
    bool has_hull_prices;        /* false in results of release 1 */
    double cost, lower_bound;
    double hull_bound; /* the market's cost if every party did as it liked at the hull prices */
    double regret; /* at most this is gained by areas trading otherwise, as the verifier found */
    Warning *warnings;
    GameReport game;
    ContractResult *contracts;
    LineResult *lines;
    CorridorResult *corridors;
    AreaResult *areas;
} Result;

/* A result of the market's shape, all zero. */
Result *result_new(Arena *arena, const Market *market);

/* The same, but sharing the contracts' flows of another: a place for schedules that are not
 * published. */
Result *result_with_contracts(Arena *arena, const Market *market, const Result *contracts);

/* How far a cost is above a bound, as a fraction of its size; NAN if it is INFINITY. */
double gap_above(double cost, double bound);

/* The proven gap: how far the cost may be above the least possible, as a fraction of it. */
double result_gap(const Result *result);

/* Appends a warning. */
void result_warn(Arena *arena, Result *result, const char *code, const char *area_id,
                 const char *format, ...) __attribute__((format(printf, 5, 6)));

/* A method's name in results and on the command line, and back; false for an unknown name. */
const char *method_name(Method method);
bool method_parse(const char *name, Method *method);

#endif
