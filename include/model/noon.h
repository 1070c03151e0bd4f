/* A market with its contracts' flows, and simpler days that stand in for it. */
#ifndef TGCD_MODEL_NOON_H
#define TGCD_MODEL_NOON_H

#include "model/market.h"
#include "model/result.h"

typedef struct {
    const Market *market;
    Result *result;
} Day;

/* The day's afternoon followed by its morning, with no state carried into it. */
Day noon_to_noon(Arena *arena, Day day);

/* The day in whole hours, each the mean of its periods, with no holds on its lines. */
Day hour_by_hour(Arena *arena, Day day);

#endif
