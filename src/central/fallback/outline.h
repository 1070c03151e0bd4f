/* What the market in mixed plans says that whole plans should do. */
#ifndef TGCD_CENTRAL_OUTLINE_H
#define TGCD_CENTRAL_OUTLINE_H

#include "model/noon.h"

typedef struct {
    double **wanted_mw; /* a series for each area: what its units must be able to reach */
    double **flow_mw;   /* a series for each line */
} Outline;

/* Also writes hull prices into the day's result. False if time runs out before any. */
bool outline_day(Arena *arena, Day day, double deadline_s, Outline *outline);

#endif
