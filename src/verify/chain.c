/* The least cost so far is a convex, piecewise linear function of the latest level. A ramp opens a
 * flat piece at its lowest point; a period then cuts it to its range and adds its own cost. */
#include "chain.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

typedef struct {
    double start_mw, start_cost;
    int count;
    Piece *pieces;
} Curve;

static size_t curve_size(int step_count)
{
    return (size_t)PERIODS_MAX * (step_count + 1) + 2;
}

size_t chain_workspace_size(int step_count)
{
    return 2 * curve_size(step_count);
}

static double step_end_mw(const Chain *chain, int step)
{
    return step + 1 < chain->step_count ? chain->steps[step].to_mw : INFINITY;
}

static double period_cost(const Chain *chain, const Link *link, double mw)
{
    double cost = -link->earning * mw;
    double from_mw = 0;
    for (int s = 0; s < chain->step_count; s++) {
        double to_mw = smaller(mw, step_end_mw(chain, s));
        cost += chain->steps[s].price * (to_mw - from_mw);
        from_mw = to_mw;
    }
    return cost;
}

/* Each period's own best level gives the minimum, if those levels happen to keep the ramps. */
static bool periods_agree(const Chain *chain, double *cost)
{
    double was_mw = 0;
    for (int t = 0; t < chain->period_count; t++) {
        const Link *link = &chain->links[t];
        double mw = 0;
        for (int s = 0; s < chain->step_count && chain->steps[s].price < link->earning; s++)
            mw = step_end_mw(chain, s);
        mw = clamp(mw, link->low_mw, link->high_mw);
        if (t > 0 && (mw - was_mw > link->up_mw || was_mw - mw > link->down_mw))
            return false;
        *cost += period_cost(chain, link, mw);
        was_mw = mw;
    }
    return true;
}

static void open_ramp(Curve *curve, const Link *link)
{
    int lowest = 0;
    while (lowest < curve->count && curve->pieces[lowest].slope < 0)
        lowest++;
    memmove(curve->pieces + lowest + 1, curve->pieces + lowest,
            (curve->count - lowest) * sizeof(Piece));
    curve->pieces[lowest] = (Piece){link->up_mw + link->down_mw, 0};
    curve->count++;
    curve->start_mw -= link->down_mw;
}

/* Appends the part of a piece between two levels, split wherever a cost step ends. */
static void append_with_cost(const Chain *chain, Range span_mw, double slope, int *step,
                             Curve *next)
{
    while (span_mw.low < span_mw.high) {
        while (step_end_mw(chain, *step) <= span_mw.low)
            ++*step;
        double end_mw = smaller(span_mw.high, step_end_mw(chain, *step));
        next->pieces[next->count++] =
            (Piece){end_mw - span_mw.low, slope + chain->steps[*step].price};
        span_mw.low = end_mw;
    }
}

static Curve add_period(const Chain *chain, const Link *link, const Curve *curve, Piece *room)
{
    Curve next = {.start_mw = clamp(curve->start_mw, link->low_mw, link->high_mw), .pieces = room};
    next.start_cost = curve->start_cost + period_cost(chain, link, next.start_mw);
    double from_mw = curve->start_mw;
    int step = 0;
    for (int i = 0; i < curve->count && from_mw < link->high_mw; i++) {
        Piece piece = curve->pieces[i];
        next.start_cost += piece.slope * clamp(next.start_mw - from_mw, 0, piece.width_mw);
        Range kept_mw = {larger(from_mw, next.start_mw),
                         smaller(from_mw + piece.width_mw, link->high_mw)};
        append_with_cost(chain, kept_mw, piece.slope - link->earning, &step, &next);
        from_mw += piece.width_mw;
    }
    return next;
}

double chain_minimum(const Chain *chain)
{
    double cost = 0;
    if (periods_agree(chain, &cost))
        return cost;
    Curve curve = {.count = 1, .pieces = chain->workspace};
    curve.pieces[0] = (Piece){chain->links[0].high_mw, 0};
    for (int t = 0; t < chain->period_count; t++) {
        if (t > 0)
            open_ramp(&curve, &chain->links[t]);
        Piece *room = chain->workspace + (t % 2 == 0 ? curve_size(chain->step_count) : 0);
        curve = add_period(chain, &chain->links[t], &curve, room);
    }
    cost = curve.start_cost;
    for (int i = 0; i < curve.count && curve.pieces[i].slope < 0; i++)
        cost += curve.pieces[i].slope * curve.pieces[i].width_mw;
    return cost;
}
