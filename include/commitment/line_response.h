/* A tie-line's best schedule under its limits, ramp, hold and last night's flow. */
#ifndef TGCD_COMMITMENT_LINE_RESPONSE_H
#define TGCD_COMMITMENT_LINE_RESPONSE_H

#include <stdbool.h>

#include "base/arena.h"
#include "model/market.h"

/* What can be worked out once. It is read-only afterwards, so threads share it. */
typedef struct LineModel LineModel;

/* The whole flow also keeps between the series `floor_mw` and `cap_mw`; either may be NULL. */
const LineModel *line_model_new(Arena *arena, const Market *market, const Line *line,
                                const double *floor_mw, const double *cap_mw);

typedef struct {
    double flow_mw[PERIODS_MAX]; /* the whole flow, floor included; limits hold to 1e-6 MW */
    /* Where a stretch begins, the first period aside. These keep the hold, and the flow changes
     * nowhere else. */
    bool changes[PERIODS_MAX];
} LineSchedule;

/* The least sum of cost x whole flow, exactly; `cost` is a series in money for a MW over one
 * period. In `forced` (NULL: all free), 0 forbids a change into that period, 1 begins a stretch
 * there, and -1 is free; its first entry is not read. INFINITY, with `schedule` untouched, if there
 * is no schedule. `schedule` may be NULL. */
double line_best_response(const LineModel *model, const double *cost, const signed char *forced,
                          LineSchedule *schedule);

/* Fills in what a period would cost at each of some rising levels of flow. */
typedef void LevelCosts(const void *context, int period, const double *levels_mw, int count,
                        double *costs);

typedef struct {
    const double *wanted_mw;   /* a series */
    const signed char *forced; /* as above */
    LevelCosts *costs;         /* NULL: the square of the distance from what is wanted */
    const void *context;
    double spacing_mw; /* of the levels, if a coarser grid will do */
} LineWish;

/* The least such cost over a fine grid of levels, which has the wanted ones and the limits among
 * them. INFINITY only where line_best_response() gives it. */
double line_nearest_schedule(const LineModel *model, const LineWish *wish, LineSchedule *schedule);

#endif
