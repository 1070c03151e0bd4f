/* A line's limits as its searches read them. A stretch is a run of periods at one level of flow. */
#ifndef TGCD_COMMITMENT_LINE_MODEL_H
#define TGCD_COMMITMENT_LINE_MODEL_H

#include "commitment/line_response.h"
#include "model/line_room.h"

/* The searches widen every limit by this, so that rounding loses no schedule that just fits. */
static const double LINE_SLACK_MW = 1e-7;

struct LineModel {
    LineBand band;
    Range held_mw[PERIODS_MAX]; /* the levels that can be held for the hold from this period on */
};

/* Whether a stretch may begin in this period and last the hold. */
bool stretch_may_begin(const LineModel *model, const signed char *forced, int period);

/* Whether a stretch may run on into this period. */
static inline bool stretch_may_run_on(const signed char *forced, int period)
{
    return forced == NULL || forced[period] != 1;
}

/* Takes the slack out of a schedule whose stretches have their levels in their first periods, and
 * fills in the other periods. */
void level_stretches(const LineModel *model, LineSchedule *schedule);

#endif
