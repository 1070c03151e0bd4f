/* How columns answer the rows' prices within one step. Most sit at a limit, far from the margin of
 * their only row. Those rest, and cost no time, unless that row's price comes to them. */
#ifndef TGCD_CONVEX_ANSWERS_H
#define TGCD_CONVEX_ANSWERS_H

#include "layout.h"

/* Gives every column an answer, or lets it rest. The rows' motions must have begun. */
void answers_begin(Convex *convex, const StepSpec *spec);

/* Gives an answer to each resting column that a whole move of the row would stir. */
void answers_stir(Convex *convex, const StepSpec *spec, int row);

static inline bool is_inside(const Answer *answer, double mw)
{
    return mw > answer->low_mw && mw < answer->high_mw;
}

/* Lets a column want something else. */
static inline void answer_want(Convex *convex, Answer *answer, double wanted_mw)
{
    double mw = clamp(wanted_mw, answer->low_mw, answer->high_mw);
    const Entry *entries = &convex->entries[answer->first_entry];
    for (int e = 0; mw != answer->mw && e < answer->entry_count; e++)
        convex->motions[entries[e].row].gradient_mw -= entries[e].factor * (mw - answer->mw);
    answer->wanted_mw = wanted_mw;
    answer->mw = mw;
}

#endif
