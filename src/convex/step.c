/* One damped step. Its dual is concave and piecewise quadratic in the rows' prices, so Newton's
 * method with a line search finds the top in a finite number of iterations. Parties that are alike
 * stay alike, as nothing depends on their order. */
#include <math.h>

#include "base/numbers.h"
#include "layout.h"

/* A line search need not be exact, as the next iteration makes up for it. */
enum { TRIALS_MAX = 30 };
static const double SLOPE_LEFT = 0.05;
/* A longer column becomes an unknown: one more node, against a clique of fill. */
enum { CLIQUE_ENTRIES_MAX = 4 };
/* How far beyond its last move a price may go: more saves iterations, until it overshoots. */
static const double REACH_GROWTH = 16;

struct Motion {
    double moved;       /* since the step began; apart from the price, or rounding would swamp it */
    double gradient_mw; /* the part of the shortfall that the price does not yet reflect */
    double direction, reach, softness;
};

/* A column would like wanted_mw, and goes as near to that as its limits allow. */
struct Answer {
    double wanted_mw;
    double give; /* MW for each unit of price */
    double pull; /* what a whole move adds to its price */
    double start_mw;
};

/* The dual's slope along the direction, and how fast that falls. */
typedef struct {
    double slope, fall;
} Incline;

static bool is_inside(const Column *column, double mw)
{
    return mw > column->low_mw && mw < column->high_mw;
}

static void place(Convex *convex, Column *column, double wanted_mw)
{
    double mw = clamp(wanted_mw, column->low_mw, column->high_mw);
    const Entry *entries = &convex->entries[column->first_entry];
    for (int e = 0; mw != column->mw && e < column->entry_count; e++)
        convex->rows[entries[e].row].shortfall_mw -= entries[e].factor * (mw - column->mw);
    column->mw = mw;
}

static void begin(Convex *convex, StepSpec spec)
{
    ARENA_RESERVE(convex->arena, convex->motions, convex->motion_room, convex->row_count);
    ARENA_RESERVE(convex->arena, convex->answers, convex->answer_room, convex->column_count);
    ARENA_RESERVE(convex->arena, convex->bends, convex->bend_room, convex->column_count);
    for (int r = 0; r < convex->row_count; r++)
        convex->motions[r] =
            (Motion){.reach = spec.price_reach,
                     .softness = 1 / ((convex->rows[r].spec.is_soft ? 1 : spec.firmness) *
                                      convex->rows[r].spec.stiffness)};
    for (int c = 0; c < convex->column_count; c++) {
        Column *column = &convex->columns[c];
        double give = column->freedom * smaller(column->high_mw - column->low_mw, spec.size_mw) /
                      spec.price_width;
        give /= 1 + give * column->curvature;
        double loss = column_loss(convex, column) + column->curvature * column->mw;
        convex->answers[c] = (Answer){column->mw - give * loss, give, 0, column->mw};
        place(convex, column, convex->answers[c].wanted_mw);
    }
}

static double largest_gradient_mw(Convex *convex)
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

static void add_curvature(Convex *convex, const Column *column, double give)
{
    const Entry *entries = &convex->entries[column->first_entry];
    if (column->entry_count > CLIQUE_ENTRIES_MAX) {
        int node = elimination_add_node(convex->system, -1 / give, 0);
        for (int e = 0; e < column->entry_count; e++)
            elimination_add(convex->system, node, entries[e].row, entries[e].factor);
        return;
    }
    for (int e = 0; e < column->entry_count; e++)
        for (int f = 0; f <= e; f++)
            elimination_add(convex->system, entries[e].row, entries[f].row,
                            give * entries[e].factor * entries[f].factor);
}

/* A row with no marginal column would leap past its next one and cut short the move of all the
 * others, so each is damped to about its own reach. */
static void choose_direction(Convex *convex)
{
    elimination_clear(convex->system);
    for (int r = 0; r < convex->row_count; r++) {
        const Motion *motion = &convex->motions[r];
        double damping = fabs(motion->gradient_mw) / motion->reach;
        elimination_add_node(convex->system, motion->softness + damping, motion->gradient_mw);
    }
    for (int c = 0; c < convex->column_count; c++)
        if (is_inside(&convex->columns[c], convex->answers[c].wanted_mw))
            add_curvature(convex, &convex->columns[c], convex->answers[c].give);
    elimination_solve(convex->system);
    for (int r = 0; r < convex->row_count; r++)
        convex->motions[r].direction = elimination_value(convex->system, r);
}

/* Lists the columns that meet a limit or leave one in a whole move; `even` gets the rest. */
static int find_bends(Convex *convex, Incline *even)
{
    for (int r = 0; r < convex->row_count; r++) {
        const Motion *motion = &convex->motions[r];
        even->slope += motion->direction * motion->gradient_mw;
        even->fall += motion->direction * motion->direction * motion->softness;
    }
    int count = 0;
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        const Entry *entries = &convex->entries[column->first_entry];
        Answer *answer = &convex->answers[c];
        answer->pull = 0;
        for (int e = 0; e < column->entry_count; e++)
            answer->pull += entries[e].factor * convex->motions[entries[e].row].direction;
        double aim_mw = answer->wanted_mw + answer->give * answer->pull;
        if (is_inside(column, answer->wanted_mw) && is_inside(column, aim_mw))
            even->fall += answer->give * answer->pull * answer->pull;
        else if (clamp(aim_mw, column->low_mw, column->high_mw) != column->mw)
            convex->bends[count++] = c;
    }
    return count;
}

static Incline incline_at(const Convex *convex, Incline even, int bend_count, double length)
{
    Incline incline = {even.slope - length * even.fall, even.fall};
    for (int b = 0; b < bend_count; b++) {
        const Column *column = &convex->columns[convex->bends[b]];
        const Answer *answer = &convex->answers[convex->bends[b]];
        double aim_mw = answer->wanted_mw + length * answer->give * answer->pull;
        incline.slope -=
            answer->pull * (clamp(aim_mw, column->low_mw, column->high_mw) - column->mw);
        incline.fall += is_inside(column, aim_mw) ? answer->give * answer->pull * answer->pull : 0;
    }
    return incline;
}

/* A move, no longer than the whole, that leaves little of the slope. */
static double search_line(Convex *convex)
{
    Incline even = {0};
    int bend_count = find_bends(convex, &even);
    Range bracket = {0, 1};
    double length = 1;
    for (int trial = 0; trial < TRIALS_MAX; trial++) {
        Incline at = incline_at(convex, even, bend_count, length);
        if (fabs(at.slope) <= SLOPE_LEFT * even.slope || (at.slope > 0 && trial == 0))
            break;
        *(at.slope > 0 ? &bracket.low : &bracket.high) = length;
        length += at.slope / at.fall;
        if (!(length > bracket.low && length < bracket.high))
            length = 0.5 * (bracket.low + bracket.high);
    }
    return length;
}

static void advance(Convex *convex, double length)
{
    for (Motion *m = convex->motions; m < convex->motions + convex->row_count; m++) {
        m->moved += length * m->direction;
        m->reach = larger(m->reach, REACH_GROWTH * fabs(length * m->direction));
    }
    for (int c = 0; c < convex->column_count; c++) {
        Answer *answer = &convex->answers[c];
        answer->wanted_mw += length * answer->give * answer->pull;
        place(convex, &convex->columns[c], answer->wanted_mw);
    }
}

static StepOutcome end(Convex *convex, bool solved, int iterations)
{
    StepOutcome outcome = {.solved = solved, .iterations = iterations};
    for (int r = 0; r < convex->row_count; r++) {
        Row *row = &convex->rows[r];
        bool has_room = row->slack != NONE &&
                        is_inside(&convex->columns[row->slack], convex->columns[row->slack].mw);
        row->price = has_room ? 0 : row->price + convex->motions[r].moved;
        outcome.shortfall_mw = larger(outcome.shortfall_mw, fabs(row->shortfall_mw));
    }
    for (int c = 0; c < convex->column_count; c++) {
        const Answer *answer = &convex->answers[c];
        double moved_mw = fabs(convex->columns[c].mw - answer->start_mw);
        if (moved_mw > 0)
            outcome.price_error = larger(
                outcome.price_error, moved_mw * (1 / answer->give - convex->columns[c].curvature));
    }
    return outcome;
}

StepOutcome convex_step_sealed(Convex *convex, StepSpec spec)
{
    begin(convex, spec);
    int left = spec.iterations_max;
    for (; left > 0 && largest_gradient_mw(convex) > spec.tolerance_mw; left--) {
        choose_direction(convex);
        advance(convex, search_line(convex));
    }
    return end(convex, left > 0, spec.iterations_max - left);
}

StepOutcome convex_step(Convex *convex, StepSpec spec)
{
    convex_seal(convex);
    StepOutcome outcome = convex_step_sealed(convex, spec);
    convex_tell_columns(convex);
    convex_tell_prices(convex);
    return outcome;
}
