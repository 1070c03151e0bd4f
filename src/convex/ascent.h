/* The dual of one step: concave, and piecewise quadratic in the rows' prices. */
#ifndef TGCD_CONVEX_ASCENT_H
#define TGCD_CONVEX_ASCENT_H

#include <stdbool.h>

#include "base/numbers.h"
#include "elimination.h"
#include "model/market.h"

enum { NONE = -1 };

typedef struct {
    int row;
    double factor;
} Entry;

/* A row's price on its way. */
typedef struct {
    double moved;       /* since the step began; apart from the price, or rounding would swamp it */
    double gradient_mw; /* the part of the shortfall that the price does not yet reflect */
    double direction, reach, softness;
    /* A row with room and no price sleeps: its slack just follows it, and it stays out of the
     * Newton system. It wakes for good when the room is used up. NONE while it is awake. */
    int idle_slack;
    int node; /* in the Newton system, or NONE */
} Motion;

/* A column would like wanted_mw, and goes as near to that as its limits allow. */
typedef struct {
    double wanted_mw, mw, low_mw, high_mw;
    double give; /* MW for each unit of price */
    double pull; /* what a whole move adds to its price */
    double start_mw;
    int first_entry, entry_count;
} Answer;

typedef struct {
    Motion *motions;
    Answer *answers;
    const Entry *entries;
    int row_count, column_count;
    int *bends; /* room for every column */
} Ascent;

/* Climbs until no row's gradient is above the tolerance. Returns the iterations that it took. */
int ascent_climb(Ascent *ascent, Elimination *system, double tolerance_mw, int iterations_max);

static inline bool is_inside(const Answer *answer, double mw)
{
    return mw > answer->low_mw && mw < answer->high_mw;
}

/* Lets a column want something else. */
static inline void answer_want(Ascent *ascent, Answer *answer, double wanted_mw)
{
    double mw = clamp(wanted_mw, answer->low_mw, answer->high_mw);
    const Entry *entries = &ascent->entries[answer->first_entry];
    for (int e = 0; mw != answer->mw && e < answer->entry_count; e++)
        ascent->motions[entries[e].row].gradient_mw -= entries[e].factor * (mw - answer->mw);
    answer->wanted_mw = wanted_mw;
    answer->mw = mw;
}

#endif
