/* One proximal step. Its dual is concave and piecewise quadratic in the rows' prices, so Newton's
 * method with a line search finds the top in a finite number of iterations. The parts of a
 * programme do the bulk of each in parallel; whatever passes between them does so in their order.
 */
#include <math.h>

#include "answers.h"
#include "base/numbers.h"
#include "convex/convex.h"
#include "newton.h"

enum { SEARCH_TRIALS_MAX = 30 };
static const double SEARCH_SLOPE_LEFT = 0.05;

typedef struct {
    Convex *const *parts;
    int part_count;
    Workers *workers;
    double price_reach;
    Elimination *joint_system;
    int shared_row_count;
} Step;

static void each_part(Step *step, WorkerTask *task)
{
    workers_run(step->workers, step->part_count, task, step);
}

static void share_row(RowPlace place, int joint_node)
{
    Convex *part = place.convex;
    part->rows[place.row].joint_node = joint_node;
    ARENA_RESERVE(part->arena, part->shared, part->shared_room, part->shared_count + 1);
    part->shared[part->shared_count++] = place.row;
}

static void number_shared_rows(Step *step)
{
    for (int p = 0; p < step->part_count; p++) {
        Convex *part = step->parts[p];
        for (const Loan *loan = part->loans; loan < part->loans + part->loan_count; loan++) {
            Row *owner = &loan->owner.convex->rows[loan->owner.row];
            if (owner->joint_node == NONE)
                share_row(loan->owner, step->shared_row_count++);
            share_row((RowPlace){part, loan->row}, owner->joint_node);
        }
    }
}

static double *shortfall_of(RowPlace place)
{
    return &place.convex->rows[place.row].shortfall_mw;
}

static double *gradient_of(RowPlace place)
{
    return &place.convex->motions[place.row].gradient_mw;
}

/* Passes what borrowed rows have collected on to their owners. */
static void repay(const Step *step, double *(*account_of)(RowPlace))
{
    for (int p = 0; p < step->part_count; p++) {
        Convex *part = step->parts[p];
        for (const Loan *loan = part->loans; loan < part->loans + part->loan_count; loan++) {
            double *collected_mw = account_of((RowPlace){part, loan->row});
            *account_of(loan->owner) += *collected_mw;
            *collected_mw = 0;
        }
    }
}

/* Places the columns by `task`, and works the gradient out afresh, free of the iterations'
 * rounding. Returns its largest. */
static double measure(Step *step, WorkerTask *task)
{
    each_part(step, task);
    repay(step, shortfall_of);
    double worst_mw = 0;
    for (int p = 0; p < step->part_count; p++)
        worst_mw = larger(worst_mw, newton_measure(step->parts[p]));
    return worst_mw;
}

static void begin_task(void *context, int p)
{
    Step *step = context;
    newton_begin(step->parts[p], step->price_reach);
}

static void catch_up_task(void *context, int p)
{
    columns_catch_up(((Step *)context)->parts[p]);
}

static void reduce_task(void *context, int p)
{
    Convex *part = ((Step *)context)->parts[p];
    newton_set_equations(part);
    for (const int *r = part->shared; r < part->shared + part->shared_count; r++)
        elimination_share(part->system, *r, part->rows[*r].joint_node);
    elimination_reduce(part->system);
}

static void aim_task(void *context, int p)
{
    Step *step = context;
    elimination_finish(step->parts[p]->system, step->joint_system);
    newton_aim(step->parts[p]);
}

static void choose_directions(Step *step)
{
    if (step->part_count == 1) {
        newton_set_equations(step->parts[0]);
        elimination_solve(step->parts[0]->system);
        newton_aim(step->parts[0]);
        return;
    }
    each_part(step, reduce_task);
    elimination_clear(step->joint_system);
    for (int r = 0; r < step->shared_row_count; r++)
        elimination_add_node(step->joint_system, 0, 0);
    for (int p = 0; p < step->part_count; p++)
        elimination_hand_over(step->parts[p]->system, step->joint_system);
    elimination_solve(step->joint_system);
    each_part(step, aim_task);
}

static Incline incline_at(const Step *step, double length)
{
    Incline sum = {0};
    for (int p = 0; p < step->part_count; p++) {
        Incline incline = newton_incline(step->parts[p], length);
        sum = (Incline){sum.slope + incline.slope, sum.fall + incline.fall};
    }
    return sum;
}

/* A move, no longer than the whole, that leaves little of the slope. */
static double search_line(const Step *step)
{
    double first_slope = 0;
    for (int p = 0; p < step->part_count; p++)
        first_slope += step->parts[p]->even.slope;
    Range bracket = {0, 1};
    double length = 1;
    for (int trial = 0; trial < SEARCH_TRIALS_MAX; trial++) {
        Incline at = incline_at(step, length);
        if (fabs(at.slope) <= SEARCH_SLOPE_LEFT * first_slope || (at.slope > 0 && trial == 0))
            break;
        *(at.slope > 0 ? &bracket.low : &bracket.high) = length;
        length += at.slope / at.fall;
        if (!(length > bracket.low && length < bracket.high))
            length = 0.5 * (bracket.low + bracket.high);
    }
    return length;
}

/* Returns the largest gradient left. */
static double advance(const Step *step, double length)
{
    for (int p = 0; p < step->part_count; p++)
        newton_take_bends(step->parts[p], length);
    repay(step, gradient_of);
    double worst_mw = 0;
    for (int p = 0; p < step->part_count; p++)
        worst_mw = larger(worst_mw, newton_advance(step->parts[p], length));
    return worst_mw;
}

static void end_task(void *context, int p)
{
    newton_end(((Step *)context)->parts[p]);
}

static ConvexOutcome end(Step *step, bool solved)
{
    each_part(step, end_task);
    ConvexOutcome outcome = {.solved = solved};
    for (int p = 0; p < step->part_count; p++) {
        outcome.shortfall_mw = larger(outcome.shortfall_mw, step->parts[p]->outcome.shortfall_mw);
        outcome.price_error = larger(outcome.price_error, step->parts[p]->outcome.price_error);
    }
    return outcome;
}

ConvexOutcome convex_step_jointly(Convex *const *parts, int part_count, Workers *workers,
                                  StepSpec spec)
{
    Step step = {parts, part_count, workers, spec.price_reach, parts[0]->joint_system, 0};
    number_shared_rows(&step);
    repay(&step, shortfall_of);
    double worst_mw = measure(&step, begin_task);
    for (int left = spec.iterations_max; left > 0 && worst_mw > spec.tolerance_mw; left--) {
        choose_directions(&step);
        worst_mw = advance(&step, search_line(&step));
        if (worst_mw <= spec.tolerance_mw || left == 1)
            worst_mw = measure(&step, catch_up_task);
    }
    return end(&step, worst_mw <= spec.tolerance_mw);
}

ConvexOutcome convex_step(Convex *convex, StepSpec spec)
{
    return convex_step_jointly(&convex, 1, NULL, spec);
}
