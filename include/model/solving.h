/* What every method of clearing is told, and how it reports while it works.
 *
 * A method is given a result that holds the contracts' profiles and each line's contract_mw. It
 * adds the schedules, both sets of prices with their multipliers, and any lower bound that it has
 * beyond what the hull prices prove, all unrounded. Finishing works out the rest. */
#ifndef TGCD_MODEL_SOLVING_H
#define TGCD_MODEL_SOLVING_H

#include <stdbool.h>
#include <stdint.h>

#include "base/stopwatch.h"
#include "base/workers.h"

typedef struct {
    const char *phase; /* such as contracts, commitment, game, closing, central, verifying */
    int round;
    double gap; /* the proven gap as a fraction; NAN while there is none */
} Progress;

typedef void ProgressListener(void *context, const Progress *progress);

typedef struct {
    Workers *workers; /* for many short tasks; NULL: one thread */
    Workers
        *long_workers;  /* for a task that runs beside the rest; the same pool, if there is that */
    uint64_t seed;      /* for iaoa */
    double gap;         /* the proven gap asked for, as a fraction; 0: the default effort */
    double deadline_s;  /* on the stopwatch; INFINITY for none */
    bool beside_others; /* other threads are at work, so it fails sooner than fork for Cbc */
    ProgressListener *listener; /* may be NULL; called on the caller's thread */
    void *listener_context;
} Solving;

static inline bool solving_has_time(const Solving *solving)
{
    return stopwatch_now_s() <= solving->deadline_s;
}

/* Tells the listener, if there is one. */
static inline void solving_report(const Solving *solving, const char *phase, int round, double gap)
{
    if (solving->listener)
        solving->listener(solving->listener_context, &(Progress){phase, round, gap});
}

#endif
