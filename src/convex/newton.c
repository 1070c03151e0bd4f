/* Newton's equations say what a move does to the gradient, so an iteration follows only the columns
 * that meet a kink. */
#include "newton.h"

#include <math.h>

#include "answers.h"
#include "base/numbers.h"

enum { CLIQUE_ENTRIES_MAX = 4 }; /* a longer column becomes an unknown, to stay sparse */
static const double REACH_GROWTH = 4;

/* Turns each row into an equation, with a costless column for any room between its limits. */
static void add_slacks(Convex *convex)
{
    convex->slack_count = 0;
    for (int r = 0; r < convex->row_count; r++) {
        Row *row = &convex->rows[r];
        double sum_mw = row->constant_mw - row->shortfall_mw;
        double wanted_mw = clamp(sum_mw, row->spec.low_mw, row->spec.high_mw);
        if (row->spec.high_mw <= row->spec.low_mw) {
            row->shortfall_mw = wanted_mw - sum_mw;
            continue;
        }
        row->shortfall_mw = -sum_mw;
        row->slack = convex->column_count;
        convex->slack_count++;
        convex_add_column(convex, &(ColumnSpec){&wanted_mw, 1, row->spec.low_mw, row->spec.high_mw,
                                                &(CostStep){0}, 1, row->spec.give});
        convex_add_entry(convex, r, -1);
    }
}

double newton_measure(Convex *convex)
{
    double worst_mw = 0;
    for (int r = 0; r < convex->row_count; r++) {
        const Row *row = &convex->rows[r];
        Motion *motion = &convex->motions[r];
        double premium = (row->price - row->spec.posted_price) + motion->moved;
        motion->gradient_mw = row->shortfall_mw - premium * motion->softness;
        worst_mw = larger(worst_mw, fabs(motion->gradient_mw));
    }
    return worst_mw;
}

void newton_begin(Convex *convex, double price_reach)
{
    add_slacks(convex);
    ARENA_RESERVE(convex->arena, convex->motions, convex->motion_room, convex->row_count);
    ARENA_RESERVE(convex->arena, convex->aims, convex->aim_room, convex->row_count);
    for (int r = 0; r < convex->row_count; r++)
        convex->motions[r] =
            (Motion){.reach = price_reach, .softness = 1 / convex->rows[r].spec.stiffness};
    columns_begin(convex);
}

static void add_curvature(Convex *convex, const Curve *curve)
{
    const Entry *entries = &convex->entries[curve->entries.first];
    if (curve->entries.count > CLIQUE_ENTRIES_MAX) {
        int node = elimination_add_node(convex->system, -1 / curve->give, 0);
        for (int e = 0; e < curve->entries.count; e++)
            elimination_add(convex->system, node, entries[e].row, entries[e].factor);
        return;
    }
    for (int e = 0; e < curve->entries.count; e++)
        for (int f = 0; f <= e; f++)
            elimination_add(convex->system, entries[e].row, entries[f].row,
                            curve->give * entries[e].factor * entries[f].factor);
}

/* A row with no marginal column would leap past its next one and cut short the move of all the
 * others, so each is damped to about its own reach. */
static double damping(const Motion *motion)
{
    return fabs(motion->gradient_mw) / motion->reach;
}

void newton_set_equations(Convex *convex)
{
    elimination_clear(convex->system);
    for (const Motion *m = convex->motions; m < convex->motions + convex->row_count; m++)
        elimination_add_node(convex->system, m->softness + damping(m), m->gradient_mw);
    for (int k = 0; k < convex->curve_count; k++)
        if (convex->curves[k].give > 0)
            add_curvature(convex, &convex->curves[k]);
}

void newton_aim(Convex *convex)
{
    Incline even = {0};
    for (int r = 0; r < convex->row_count; r++) {
        Motion *motion = &convex->motions[r];
        motion->direction = elimination_value(convex->system, r);
        motion->relief_mw = motion->gradient_mw - damping(motion) * motion->direction;
        convex->aims[r] = motion->moved + motion->direction;
        even.slope += motion->direction * motion->gradient_mw;
        even.fall += motion->direction * motion->relief_mw;
    }
    convex->even = even;
    columns_find_bends(convex);
}

/* How far `mw` lies off the bend's straight line, `length` along the direction. */
static double swerve_mw(const Bend *bend, double length, double mw)
{
    return (mw - bend->mw) - bend->give * length * bend->direction;
}

Incline newton_incline(const Convex *convex, double length)
{
    Incline incline = {convex->even.slope - length * convex->even.fall, convex->even.fall};
    for (const Bend *bend = convex->bends; bend < convex->bends + convex->bend_count; bend++) {
        Answer answer = column_answer(convex, &convex->columns[bend->column],
                                      bend->moved + length * bend->direction);
        incline.slope -= bend->direction * swerve_mw(bend, length, answer.mw);
        incline.fall += (answer.give - bend->give) * bend->direction * bend->direction;
    }
    return incline;
}

static void take_bend(Convex *convex, const Bend *bend, double length)
{
    const Column *column = &convex->columns[bend->column];
    column_place(convex, bend->column, bend->moved + length * bend->direction);
    double mw = swerve_mw(bend, length, column->mw);
    const Entry *entries = &convex->entries[column->entries.first];
    for (int e = 0; e < column->entries.count; e++)
        convex->motions[entries[e].row].gradient_mw -= entries[e].factor * mw;
}

void newton_take_bends(Convex *convex, double length)
{
    for (int b = 0; b < convex->bend_count; b++)
        take_bend(convex, &convex->bends[b], length);
}

double newton_advance(Convex *convex, double length)
{
    double worst_mw = 0;
    for (Motion *m = convex->motions; m < convex->motions + convex->row_count; m++) {
        m->moved += length * m->direction;
        m->gradient_mw -= length * m->relief_mw;
        m->reach = larger(m->reach, REACH_GROWTH * fabs(length * m->direction));
        worst_mw = larger(worst_mw, fabs(m->gradient_mw));
    }
    return worst_mw;
}

static bool has_room(const Convex *convex, const Row *row)
{
    return row->slack != NONE && convex->columns[row->slack].mw > row->spec.low_mw &&
           convex->columns[row->slack].mw < row->spec.high_mw;
}

void newton_end(Convex *convex)
{
    ConvexOutcome outcome = {0};
    for (int r = 0; r < convex->row_count; r++) {
        const Row *row = &convex->rows[r];
        double price = row->price + convex->motions[r].moved;
        bool room = has_room(convex, row);
        if (row->spec.price != NULL)
            *row->spec.price = room ? 0 : price;
        outcome.shortfall_mw = larger(outcome.shortfall_mw, fabs(row->shortfall_mw));
        outcome.price_error = larger(outcome.price_error, room ? fabs(price) : 0);
    }
    convex->column_count -= convex->slack_count;
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        *column->each_mw = column->mw / column->count;
        outcome.price_error =
            larger(outcome.price_error, fabs(column->mw - column->anchor_mw) / column->give);
    }
    convex->outcome = outcome;
}
