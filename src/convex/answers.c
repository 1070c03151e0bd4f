#include "answers.h"

#include <math.h>

static inline void add_answer(Convex *convex, const StepSpec *spec, int index, double loss)
{
    const Column *column = &convex->columns[index];
    double give = column->freedom * smaller(column->high_mw - column->low_mw, spec->size_mw) /
                  spec->price_width;
    give /= 1 + give * column->curvature;
    Answer *answer = &convex->answers[convex->answer_count++];
    *answer = (Answer){.mw = column->mw,
                       .low_mw = column->low_mw,
                       .high_mw = column->high_mw,
                       .give = give,
                       .column = index,
                       .first_entry = column->first_entry,
                       .entry_count = column->entry_count};
    answer_want(convex, answer, column->mw - give * loss);
}

static inline void rest(Convex *convex, Motion *motion, int column, double stirs_at)
{
    convex->resting[column] = (Resting){stirs_at, motion->first_resting};
    motion->first_resting = column;
    if (stirs_at > 0)
        motion->calm.high = smaller(motion->calm.high, stirs_at);
    else
        motion->calm.low = larger(motion->calm.low, stirs_at);
}

void answers_begin(Convex *convex, const StepSpec *spec)
{
    ARENA_RESERVE(convex->arena, convex->answers, convex->answer_room, convex->column_count);
    ARENA_RESERVE(convex->arena, convex->resting, convex->resting_room, convex->column_count);
    convex->answer_count = 0;
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        if (column->low_mw == column->high_mw)
            continue;
        const Entry *entry = &convex->entries[column->first_entry];
        double loss = column_loss(convex, column) + column->curvature * column->mw;
        if (column->entry_count == 1 && loss != 0 &&
            column->mw == (loss > 0 ? column->low_mw : column->high_mw)) {
            rest(convex, &convex->motions[entry->row], c, loss / entry->factor);
            continue;
        }
        if (column->entry_count == 1 && convex->motions[entry->row].idle_slack != NONE &&
            convex->rows[entry->row].slack == c)
            convex->motions[entry->row].idle_slack = convex->answer_count;
        add_answer(convex, spec, c, loss);
    }
}

void answers_stir(Convex *convex, const StepSpec *spec, int row)
{
    Motion *motion = &convex->motions[row];
    double aim = motion->moved + motion->direction;
    int c = motion->first_resting;
    motion->first_resting = NONE;
    motion->calm = (Range){-INFINITY, INFINITY};
    while (c != NONE) {
        Resting was = convex->resting[c];
        if (was.stirs_at > 0 ? aim > was.stirs_at : aim < was.stirs_at)
            add_answer(convex, spec, c,
                       (was.stirs_at - motion->moved) *
                           convex->entries[convex->columns[c].first_entry].factor);
        else
            rest(convex, motion, c, was.stirs_at);
        c = was.next;
    }
}
