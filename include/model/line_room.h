/* Whether a tie-line's limits, ramp and hold admit a schedule, and a high one if they do. */
#ifndef TGCD_MODEL_LINE_ROOM_H
#define TGCD_MODEL_LINE_ROOM_H

#include <stdbool.h>

#include "model/market.h"

/* A line's limits in periods, with a floor and the ramp from last night counted in. */
typedef struct {
    int periods, hold;
    double ramp_mw;
    double low_mw[PERIODS_MAX], high_mw[PERIODS_MAX];
} LineBand;

/* `floor_mw` may be NULL. */
LineBand line_band(const Market *market, const Line *line, const double *floor_mw);

/* Fills `flow_mw` with a schedule that keeps every limit of the line, is nowhere below `floor_mw`
 * (NULL: no floor), and carries as much as it can. False only if no such schedule exists. Of the
 * market it reads just the periods. */
bool line_widest_schedule(const Market *market, const Line *line, const double *floor_mw,
                          double *flow_mw);

#endif
