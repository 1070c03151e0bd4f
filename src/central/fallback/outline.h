/* What the market in mixed plans says that whole plans should do. */
#ifndef TGCD_CENTRAL_OUTLINE_H
#define TGCD_CENTRAL_OUTLINE_H

#include "model/noon.h"

/* What an area's running units must be able to do together: reach an output, and rise by so much
 * within a period. */
enum { NEED_REACH, NEED_RISE, NEED_COUNT };

typedef struct {
    double mw[NEED_COUNT][PERIODS_MAX];
} Cover;

typedef struct {
    Cover *wanted;    /* for each area */
    double **flow_mw; /* a series for each line */
} Outline;

/* Also writes hull prices into the day's result. False if time runs out before any. */
bool outline_day(Arena *arena, Day day, double deadline_s, Outline *outline);

#endif
