#include "answers.h"

#include <math.h>

/* Goes up the column's steps for as long as they pay, and sets `step` to the first that is not
 * used up. */
static inline Answer climb(const Convex *convex, const Column *column, double moved, int *step)
{
    const CostStep *steps = &convex->steps[column->steps.first];
    double mw = column->low_mw;
    for (*step = 0; *step < column->steps.count; ++*step) {
        double gain = (column->price - steps[*step].price) + moved;
        double wanted_mw = column->anchor_mw + column->give * gain;
        if (wanted_mw < mw)
            break;
        if (wanted_mw < steps[*step].to_mw)
            return (Answer){wanted_mw, column->give};
        mw = steps[*step].to_mw;
    }
    return (Answer){mw, 0};
}

Answer column_answer(const Convex *convex, const Column *column, double moved)
{
    int step = 0;
    return climb(convex, column, moved, &step);
}

/* How far the price must have moved for the column to want `mw` on this step. */
static inline double move_for(const Column *column, const CostStep *step, double mw)
{
    return (mw - column->anchor_mw) / column->give - (column->price - step->price);
}

static inline Piece piece_around(const Convex *convex, const Column *column, Answer answer, int s)
{
    const CostStep *step = &convex->steps[column->steps.first + s];
    if (answer.give > 0)
        return (Piece){move_for(column, step, s > 0 ? step[-1].to_mw : column->low_mw),
                       move_for(column, step, step->to_mw), column->entries};
    return (Piece){s > 0 ? move_for(column, step - 1, answer.mw) : -INFINITY,
                   s < column->steps.count ? move_for(column, step, answer.mw) : INFINITY,
                   column->entries};
}

static inline void set_curve(Convex *convex, int index, double give)
{
    Column *column = &convex->columns[index];
    if (column->curve == NONE && give > 0) {
        ARENA_RESERVE(convex->arena, convex->curves, convex->curve_room, convex->curve_count + 1);
        column->curve = convex->curve_count++;
    }
    if (column->curve != NONE)
        convex->curves[column->curve] = (Curve){give, column->entries, index};
}

void column_place(Convex *convex, int index, double moved)
{
    Column *column = &convex->columns[index];
    int step = 0;
    Answer answer = climb(convex, column, moved, &step);
    const Entry *entries = &convex->entries[column->entries.first];
    for (int e = 0; answer.mw != column->mw && e < column->entries.count; e++)
        convex->rows[entries[e].row].shortfall_mw -= entries[e].factor * (answer.mw - column->mw);
    column->mw = answer.mw;
    convex->pieces[index] = piece_around(convex, column, answer, step);
    set_curve(convex, index, answer.give);
}

void columns_begin(Convex *convex)
{
    ARENA_RESERVE(convex->arena, convex->pieces, convex->piece_room, convex->column_count);
    convex->curve_count = 0;
    for (int c = 0; c < convex->column_count; c++)
        column_place(convex, c, 0);
}

static Bend feel_motions(const Convex *convex, int index, Slice slice)
{
    Bend bend = {.column = index};
    const Entry *entries = &convex->entries[slice.first];
    for (int e = 0; e < slice.count; e++) {
        const Motion *motion = &convex->motions[entries[e].row];
        bend.moved += entries[e].factor * motion->moved;
        bend.direction += entries[e].factor * motion->direction;
    }
    return bend;
}

void columns_catch_up(Convex *convex)
{
    for (int k = 0; k < convex->curve_count; k++) {
        Curve curve = convex->curves[k];
        if (curve.give > 0)
            column_place(convex, curve.column,
                         feel_motions(convex, curve.column, curve.entries).moved);
    }
}

static void add_bend(Convex *convex, int index)
{
    const Column *column = &convex->columns[index];
    Bend bend = feel_motions(convex, index, column->entries);
    bend.mw = column_answer(convex, column, bend.moved).mw;
    bend.give = column->curve == NONE ? 0 : convex->curves[column->curve].give;
    ARENA_RESERVE(convex->arena, convex->bends, convex->bend_room, convex->bend_count + 1);
    convex->bends[convex->bend_count++] = bend;
}

void columns_find_bends(Convex *convex)
{
    convex->bend_count = 0;
    for (int c = 0; c < convex->column_count; c++) {
        const Piece *piece = &convex->pieces[c];
        const Entry *entries = &convex->entries[piece->entries.first];
        double aim = 0;
        for (int e = 0; e < piece->entries.count; e++)
            aim += entries[e].factor * convex->aims[entries[e].row];
        if (aim < piece->low || aim > piece->high)
            add_bend(convex, c);
    }
}
