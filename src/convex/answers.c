#include "answers.h"

#include <math.h>

static inline void add_answer(Convex *convex, const StepSpec *spec, Part *part, int index,
                              double loss)
{
    const Column *column = &convex->columns[index];
    double give = column->freedom * smaller(column->high_mw - column->low_mw, spec->size_mw) /
                  spec->price_width;
    give /= 1 + give * column->curvature;
    Answer *answer = part->answers_end++;
    *answer = (Answer){.mw = column->mw,
                       .low_mw = column->low_mw,
                       .high_mw = column->high_mw,
                       .give = give,
                       .column = index,
                       .first_entry = column->first_entry,
                       .entry_count = column->entry_count};
    answer_want(convex, answer, column->mw - give * loss);
}

static inline void rest(Convex *convex, Motion *motion, int column, int part, double stirs_at)
{
    convex->resting[column] = (Resting){stirs_at, motion->first_resting, part};
    motion->first_resting = column;
    if (stirs_at > 0)
        motion->calm.high = smaller(motion->calm.high, stirs_at);
    else
        motion->calm.low = larger(motion->calm.low, stirs_at);
}

static inline void begin_column(Convex *convex, const StepSpec *spec, Part *part, int index)
{
    const Column *column = &convex->columns[index];
    if (column->low_mw == column->high_mw)
        return;
    const Entry *entry = &convex->entries[column->first_entry];
    double loss = column_loss(convex, column) + column->curvature * column->mw;
    if (column->entry_count == 1 && loss != 0 &&
        column->mw == (loss > 0 ? column->low_mw : column->high_mw))
        rest(convex, &convex->motions[entry->row], index, (int)(part - convex->parts),
             loss / entry->factor);
    else
        add_answer(convex, spec, part, index, loss);
}

static void begin_part(Convex *convex, const StepSpec *spec, Part *part)
{
    part->answers = part->answers_end = &convex->answers[part->columns.first + part->first_row];
    for (int c = part->columns.first; c < part->columns.end; c++)
        begin_column(convex, spec, part, c);
    for (int r = part->first_row; r < part->end_row; r++) {
        if (convex->motions[r].idle_slack != NONE)
            convex->motions[r].idle_slack = (int)(part->answers_end - convex->answers);
        if (convex->rows[r].slack != NONE)
            begin_column(convex, spec, part, convex->rows[r].slack);
    }
}

void answers_begin(Convex *convex, const StepSpec *spec)
{
    Part *last = &convex->parts[convex->part_count - 1];
    ARENA_EXTEND(convex->arena, convex->answers, convex->answer_room,
                 last->columns.end + last->end_row + 1);
    ARENA_EXTEND(convex->arena, convex->resting, convex->resting_room, convex->column_count);
    for (Part *part = convex->parts; part <= last; part++)
        begin_part(convex, spec, part);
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
            add_answer(convex, spec, &convex->parts[was.part], c,
                       (was.stirs_at - motion->moved) *
                           convex->entries[convex->columns[c].first_entry].factor);
        else
            rest(convex, motion, c, was.part, was.stirs_at);
        c = was.next;
    }
}
