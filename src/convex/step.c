/* One damped step: from the programme to its dual, and back. */
#include <math.h>

#include "answers.h"
#include "ascent.h"
#include "zones.h"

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
                    .idle_slack = sleeps ? row->slack : NONE,
                    .node = NONE,
                    .calm = {-INFINITY, INFINITY},
                    .first_resting = NONE};
}

static void begin(Convex *convex, const StepSpec *spec)
{
    ARENA_EXTEND(convex->arena, convex->motions, convex->motion_room, convex->row_count);
    for (int r = 0; r < convex->row_count; r++)
        convex->motions[r] = begin_motion(convex, &convex->rows[r], spec);
    answers_begin(convex, spec);
}

/* Returns the largest error in their prices. */
static double move_columns(Convex *convex, const Part *part)
{
    double price_error = 0;
    for (const Answer *a = part->answers; a < part->answers_end; a++) {
        Column *column = &convex->columns[a->column];
        double moved_mw = fabs(a->mw - column->mw);
        column->mw = a->mw;
        if (moved_mw > 0)
            price_error = larger(price_error, moved_mw * (1 / a->give - column->curvature));
    }
    return price_error;
}

static StepOutcome end(Convex *convex)
{
    StepOutcome outcome = {0};
    /* A slack that only followed was not held back, so its move is no error in a price. */
    for (int r = 0; r < convex->row_count; r++)
        if (convex->motions[r].idle_slack != NONE)
            convex->columns[convex->rows[r].slack].mw =
                convex->answers[convex->motions[r].idle_slack].mw;
    for (const Part *part = convex->parts; part < convex->parts + convex->part_count; part++)
        outcome.price_error = larger(outcome.price_error, move_columns(convex, part));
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
    double crowding = ascent_crowding(zones_first_rows(convex));
    spec.price_reach /= crowding;
    spec.tolerance_mw = larger(spec.tolerance_mw, (1 - 1 / crowding) * spec.coarse_mw);
    begin(convex, &spec);
    Ascent ascent = zones_climb(convex, &spec);
    StepOutcome outcome = end(convex);
    outcome.iterations = ascent.iterations;
    outcome.solved = ascent.solved;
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
