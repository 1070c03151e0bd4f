/* One proximal step. Its dual is concave and piecewise quadratic in the rows' prices, so Newton's
 * method with a line search finds the top in a finite number of iterations. */
#include <math.h>

#include "base/numbers.h"
#include "convex/convex.h"
#include "layout.h"

enum {
    CLIQUE_ENTRIES_MAX = 4, /* a longer column becomes an unknown of its own, to stay sparse */
    SEARCH_TRIALS_MAX = 30,
};
static const double REACH_GROWTH = 4;
static const double STRAIGHT_MW = 1e-7;
static const double SEARCH_SLOPE_LEFT = 0.05;

/* Where the column runs once its price has `moved`: up its steps for as long as they pay. */
static inline double column_mw(const Convex *convex, const Column *column, double moved,
                               bool *marginal)
{
    const CostStep *steps = &convex->steps[column->first_step];
    double mw = column->low_mw;
    *marginal = false;
    for (int s = 0; s < column->step_count; s++) {
        double gain = (column->price - steps[s].price) + moved;
        double wanted_mw = column->anchor_mw + column->give * gain;
        if (wanted_mw < mw)
            break;
        if (wanted_mw < steps[s].to_mw) {
            *marginal = true;
            return wanted_mw;
        }
        mw = steps[s].to_mw;
    }
    return mw;
}

/* The sum that the row asks for once its price has `moved`. */
static inline double row_mw(const Row *row, double moved, bool *slack)
{
    double mw = row->anchor_mw - row->spec.give * (row->price + moved);
    *slack = mw > row->spec.low_mw && mw < row->spec.high_mw;
    return clamp(mw, row->spec.low_mw, row->spec.high_mw);
}

static void shift_column(Convex *convex, Column *column, double mw)
{
    const Entry *entries = &convex->entries[column->first_entry];
    for (int e = 0; mw != column->mw && e < column->entry_count; e++)
        convex->rows[entries[e].row].shortfall_mw -= entries[e].factor * (mw - column->mw);
    column->mw = mw;
}

static double gradient_mw(const Row *row)
{
    double premium = (row->price - row->spec.posted_price) + row->moved;
    return row->shortfall_mw - premium / row->spec.stiffness;
}

static void begin(Convex *convex, double price_reach)
{
    Row *rows = convex->rows;
    ARENA_RESERVE(convex->arena, convex->moving, convex->moving_room, convex->column_count);
    ARENA_RESERVE(convex->arena, convex->bending, convex->bending_room,
                  convex->column_count + convex->row_count);
    for (int r = 0; r < convex->row_count; r++)
        rows[r].anchor_mw = rows[r].constant_mw;
    for (int c = 0; c < convex->column_count; c++) {
        Column *column = &convex->columns[c];
        const Entry *entries = &convex->entries[column->first_entry];
        for (int e = 0; e < column->entry_count; e++) {
            rows[entries[e].row].anchor_mw += entries[e].factor * column->mw;
            column->price += entries[e].factor * rows[entries[e].row].price;
        }
        convex->moving[c] = c;
    }
    convex->moving_count = convex->column_count;
    for (Row *row = rows; row < rows + convex->row_count; row++) {
        double sum_mw = row->anchor_mw;
        row->wanted_mw = row->anchor_mw = clamp(sum_mw, row->spec.low_mw, row->spec.high_mw);
        row->shortfall_mw = row->wanted_mw - sum_mw;
        row->reach = price_reach;
    }
}

/* Moves the prices `length` along their directions; returns the largest gradient left. */
static double advance(Convex *convex, double length)
{
    for (int m = 0; m < convex->moving_count; m++) {
        Column *column = &convex->columns[convex->moving[m]];
        column->moved += length * column->direction;
        shift_column(convex, column, column_mw(convex, column, column->moved, &column->marginal));
    }
    double worst_mw = 0;
    for (Row *row = convex->rows; row < convex->rows + convex->row_count; row++) {
        row->moved += length * row->direction;
        double wanted_mw = row_mw(row, row->moved, &row->slack);
        row->shortfall_mw += wanted_mw - row->wanted_mw;
        row->wanted_mw = wanted_mw;
        row->gradient_mw = gradient_mw(row);
        row->reach = larger(row->reach, REACH_GROWTH * fabs(length * row->direction));
        worst_mw = larger(worst_mw, fabs(row->gradient_mw));
    }
    return worst_mw;
}

static void add_curvature(Convex *convex, const Column *column)
{
    const Entry *entries = &convex->entries[column->first_entry];
    if (column->entry_count > CLIQUE_ENTRIES_MAX) {
        int node = elimination_add_node(convex->system, -1 / column->give, 0);
        for (int e = 0; e < column->entry_count; e++)
            elimination_add(convex->system, node, entries[e].row, entries[e].factor);
        return;
    }
    for (int e = 0; e < column->entry_count; e++)
        for (int f = 0; f <= e; f++)
            elimination_add(convex->system, entries[e].row, entries[f].row,
                            column->give * entries[e].factor * entries[f].factor);
}

/* Newton's direction. A row with no marginal column would leap past its next one and cut short the
 * step of all the others, so each is damped to about its own reach. */
static void choose_directions(Convex *convex)
{
    elimination_clear(convex->system, convex->row_count);
    for (int r = 0; r < convex->row_count; r++) {
        const Row *row = &convex->rows[r];
        double curvature = 1 / row->spec.stiffness + fabs(row->gradient_mw) / row->reach +
                           (row->slack ? row->spec.give : 0);
        elimination_add_node(convex->system, curvature, row->gradient_mw);
    }
    for (int m = 0; m < convex->moving_count; m++)
        if (convex->columns[convex->moving[m]].marginal)
            add_curvature(convex, &convex->columns[convex->moving[m]]);
    elimination_solve(convex->system);
    for (int r = 0; r < convex->row_count; r++)
        convex->rows[r].direction = elimination_value(convex->system, r);
}

/* The dual's slope along the direction, as far as it falls evenly. */
typedef struct {
    double slope, fall;
} Incline;

/* Lists the columns that a whole step would move; a shorter step moves no others. */
static void survey_columns(Convex *convex, Incline *even)
{
    convex->moving_count = 0;
    for (int c = 0; c < convex->column_count; c++) {
        Column *column = &convex->columns[c];
        const Entry *entries = &convex->entries[column->first_entry];
        double moved = 0, direction = 0;
        for (int e = 0; e < column->entry_count; e++) {
            moved += entries[e].factor * convex->rows[entries[e].row].moved;
            direction += entries[e].factor * convex->rows[entries[e].row].direction;
        }
        column->moved = moved;
        column->direction = direction;
        bool marginal = false;
        double change_mw = column_mw(convex, column, moved + direction, &marginal) - column->mw;
        if (change_mw == 0 && !marginal && !column->marginal)
            continue;
        convex->moving[convex->moving_count++] = c;
        if (marginal && column->marginal &&
            fabs(change_mw - column->give * direction) < STRAIGHT_MW)
            even->fall += column->give * direction * direction;
        else
            convex->bending[convex->bending_count++] = c;
    }
}

static void survey_rows(Convex *convex, Incline *even)
{
    for (int r = 0; r < convex->row_count; r++) {
        const Row *row = &convex->rows[r];
        bool slack = false;
        bool stays = row_mw(row, row->moved + row->direction, &slack) == row->wanted_mw;
        double give = slack && row->slack ? row->spec.give : 0;
        even->slope += row->direction * row->gradient_mw;
        even->fall += row->direction * row->direction * (1 / row->spec.stiffness + give);
        if (!stays && give == 0)
            convex->bending[convex->bending_count++] = -1 - r;
    }
}

static Incline incline_at(const Convex *convex, Incline even, double length)
{
    Incline incline = {even.slope - length * even.fall, even.fall};
    for (const int *b = convex->bending; b < convex->bending + convex->bending_count; b++) {
        bool answers = false;
        if (*b < 0) {
            const Row *row = &convex->rows[-1 - *b];
            double mw = row_mw(row, row->moved + length * row->direction, &answers);
            incline.slope += row->direction * (mw - row->wanted_mw);
            incline.fall += answers ? row->spec.give * row->direction * row->direction : 0;
            continue;
        }
        const Column *column = &convex->columns[*b];
        double mw = column_mw(convex, column, column->moved + length * column->direction, &answers);
        incline.slope -= column->direction * (mw - column->mw);
        incline.fall += answers ? column->give * column->direction * column->direction : 0;
    }
    return incline;
}

/* A step, no longer than the whole, that leaves little of the slope. */
static double search_line(Convex *convex)
{
    Incline even = {0};
    convex->bending_count = 0;
    survey_columns(convex, &even);
    survey_rows(convex, &even);
    Range bracket = {0, 1};
    double length = 1;
    for (int trial = 0; trial < SEARCH_TRIALS_MAX; trial++) {
        Incline at = incline_at(convex, even, length);
        if (fabs(at.slope) <= SEARCH_SLOPE_LEFT * even.slope || (at.slope > 0 && trial == 0))
            break;
        *(at.slope > 0 ? &bracket.low : &bracket.high) = length;
        length += at.slope / at.fall;
        if (!(length > bracket.low && length < bracket.high))
            length = 0.5 * (bracket.low + bracket.high);
    }
    return length;
}

static ConvexOutcome write_back(const Convex *convex, bool solved)
{
    ConvexOutcome outcome = {.solved = solved};
    for (const Row *row = convex->rows; row < convex->rows + convex->row_count; row++) {
        double price = row->price + row->moved;
        *row->spec.price = row->slack ? 0 : price;
        outcome.shortfall_mw = larger(outcome.shortfall_mw, fabs(row->shortfall_mw));
        outcome.price_error = larger(outcome.price_error, row->slack ? fabs(price) : 0);
    }
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        *column->each_mw = column->mw / column->count;
        outcome.price_error =
            larger(outcome.price_error, fabs(column->mw - column->anchor_mw) / column->give);
    }
    return outcome;
}

ConvexOutcome convex_step(Convex *convex, double tolerance_mw, double price_reach,
                          int iterations_max)
{
    begin(convex, price_reach);
    double worst_mw = advance(convex, 0);
    for (int iteration = 0; iteration < iterations_max && worst_mw > tolerance_mw; iteration++) {
        choose_directions(convex);
        double length = search_line(convex);
        worst_mw = advance(convex, length);
    }
    return write_back(convex, worst_mw <= tolerance_mw);
}
