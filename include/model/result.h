/* A cleared day. Lists run parallel to the market's, and each `double *` is a series unless it
 * says otherwise. docs/result-format.md has the fields. */
#ifndef TGCD_MODEL_RESULT_H
#define TGCD_MODEL_RESULT_H

#include <stdbool.h>

#include "base/arena.h"
#include "model/market.h"

typedef enum { METHOD_GAME, METHOD_CENTRAL, METHOD_IAOA } Method;

typedef struct {
    double energy_mwh; /* as decomposed */
    double cut_mwh, progress;
    double *mw;
} ContractResult;

typedef struct {
    double *flow_mw, *contract_mw, *green_mw, *other_mw;
    double buyer_split; /* this line's part of its receiver's spot purchases */
} LineResult;

typedef struct {
    bool *on;
    double *mw;
} UnitResult;

/* What an area's own limits are worth to it, per MWh. With these the verifier can bound the area's
 * regret by arithmetic; wrong values only loosen that bound, so it need not trust them. */
typedef struct {
    bool given;
    double *quota_price;                 /* a certificate held: from the floor to the penalty */
    double *delivered_certificate_price; /* a spot certificate arriving over a line */
    double **security_price;             /* for each security limit: from 0 to violation_price */
} AreaMultipliers;

typedef struct {
    double *energy_price, *certificate_price;
    double *shadow_energy_price, *shadow_certificate_price;
    UnitResult *units;
    double *renewable_mw, *lost_load_mw, *spill_mw;
    double **sell_mw, **buy_mw;
    double profit;
    AreaMultipliers multipliers;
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
    double cost, lower_bound;
    double regret; /* at most this is gained by areas trading otherwise, as the verifier found */
    Warning *warnings;
    GameReport game;
    ContractResult *contracts;
    LineResult *lines;
    AreaResult *areas;
} Result;

/* A result of the market's shape, all zero. */
Result *result_new(Arena *arena, const Market *market);

/* The proven gap: how far the cost may be above the least possible, as a fraction of it. */
double result_gap(const Result *result);

/* Appends a warning. */
void result_warn(Arena *arena, Result *result, const char *code, const char *area_id,
                 const char *format, ...) __attribute__((format(printf, 5, 6)));

/* A method's name in results and on the command line, and back; false for an unknown name. */
const char *method_name(Method method);
bool method_parse(const char *name, Method *method);

#endif
