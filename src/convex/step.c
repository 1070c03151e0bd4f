/* One damped step: from the programme to its dual, and back. */
#include <math.h>

#include "layout.h"

static bool has_room(const Convex *convex, const Row *row)
{
    const Column *slack = row->slack != NONE ? &convex->columns[row->slack] : NULL;
    return slack != NULL && slack->mw > slack->low_mw && slack->mw < slack->high_mw;
}

static Motion begin_motion(const Convex *convex, const Row *row, const StepSpec *spec)
{
    double softness = 1 / ((row->spec.is_soft ? 1 : spec->firmness) * row->spec.stiffness);
    bool sleeps = row->price == 0 && row->spec.posted_price == 0 && has_room(convex, row);
    return (Motion){.gradient_mw =
                        row->shortfall_mw - (row->price - row->spec.posted_price) * softness,
                    .reach = spec->price_reach,
                    .softness = softness,
                    .idle_slack = sleeps ? row->slack : NONE};
}

static Ascent begin(Convex *convex, const StepSpec *spec)
{
    ARENA_RESERVE(convex->arena, convex->motions, convex->motion_room, convex->row_count);
    ARENA_RESERVE(convex->arena, convex->answers, convex->answer_room, convex->column_count);
    ARENA_RESERVE(convex->arena, convex->bends, convex->bend_room, convex->column_count);
    Ascent ascent = {convex->motions,   convex->answers,      convex->entries,
                     convex->row_count, convex->column_count, convex->bends};
    for (int r = 0; r < convex->row_count; r++)
        ascent.motions[r] = begin_motion(convex, &convex->rows[r], spec);
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        double give = column->freedom * smaller(column->high_mw - column->low_mw, spec->size_mw) /
                      spec->price_width;
        give /= 1 + give * column->curvature;
        double loss = column_loss(convex, column) + column->curvature * column->mw;
        ascent.answers[c] = (Answer){.mw = column->mw,
                                     .low_mw = column->low_mw,
                                     .high_mw = column->high_mw,
                                     .give = give,
                                     .start_mw = column->mw,
                                     .first_entry = column->first_entry,
                                     .entry_count = column->entry_count};
        answer_want(&ascent, &ascent.answers[c], column->mw - give * loss);
    }
    return ascent;
}

static StepOutcome end(Convex *convex)
{
    StepOutcome outcome = {0};
    /* A slack that only followed was not held back, so its move is no error in a price. */
    for (const Motion *m = convex->motions; m < convex->motions + convex->row_count; m++)
        if (m->idle_slack != NONE)
            convex->answers[m->idle_slack].start_mw = convex->answers[m->idle_slack].mw;
    for (int c = 0; c < convex->column_count; c++) {
        const Answer *answer = &convex->answers[c];
        double moved_mw = fabs(answer->mw - answer->start_mw);
        convex->columns[c].mw = answer->mw;
        if (moved_mw > 0)
            outcome.price_error = larger(
                outcome.price_error, moved_mw * (1 / answer->give - convex->columns[c].curvature));
    }
    for (int r = 0; r < convex->row_count; r++) {
        Row *row = &convex->rows[r];
        const Motion *motion = &convex->motions[r];
        double premium = (row->price - row->spec.posted_price) + motion->moved;
        row->shortfall_mw = motion->gradient_mw + premium * motion->softness;
        row->price = has_room(convex, row) ? 0 : row->price + motion->moved;
        outcome.shortfall_mw = larger(outcome.shortfall_mw, fabs(row->shortfall_mw));
    }
    return outcome;
}

StepOutcome convex_step_sealed(Convex *convex, StepSpec spec)
{
    Ascent ascent = begin(convex, &spec);
    int iterations = ascent_climb(&ascent, convex->system, spec.tolerance_mw, spec.iterations_max);
    StepOutcome outcome = end(convex);
    outcome.iterations = iterations;
    outcome.solved = iterations < spec.iterations_max;
    return outcome;
}

StepOutcome convex_step(Convex *convex, StepSpec spec)
{
    convex_seal(convex);
    StepOutcome outcome = convex_step_sealed(convex, spec);
    convex_tell_columns(convex);
    convex_tell_prices(convex);
    return outcome;
}
