/* A market in, a verified result out: contracts, then a method, then rounding and verification. */
#ifndef TGCD_CLEARING_CLEARING_H
#define TGCD_CLEARING_CLEARING_H

#include <stdint.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"
#include "model/solving.h"

/* All zero is a good default. */
typedef struct {
    Method method;
    int thread_count;    /* 0: as many as pay off */
    uint64_t seed;       /* for iaoa */
    double gap;          /* the proven gap asked for, as a fraction; 0: the default effort */
    double time_limit_s; /* the game gets half, and then the fallback the rest; 0: none */
    bool no_fallback;    /* fail instead of falling back */
    bool beside_others;  /* as in Solving */
    ProgressListener *listener;
    void *listener_context;
} ClearingOptions;

/* Returns a result that has passed the verifier, or NULL with the reasons in `problems`. */
Result *clear_market(Arena *arena, const Market *market, const ClearingOptions *options,
                     Problems *problems);

#endif
