#include "curve.h"

#include <math.h>

#include "base/numbers.h"

const StepCost NO_COST = {&(const CostStep){0, 0}, 1, 0};

static double step_end(const StepCost *cost, int step)
{
    return step + 1 < cost->step_count ? cost->steps[step].to_mw : INFINITY;
}

double step_cost_at(const StepCost *cost, double level)
{
    double sum = -cost->earning * level;
    double from = 0;
    for (int s = 0; s < cost->step_count && from < level; s++) {
        double to = smaller(level, step_end(cost, s));
        sum += cost->steps[s].price * (to - from);
        from = to;
    }
    return sum;
}

void curve_allow_rise(Curve *curve, Piece move)
{
    int place = curve->count++;
    for (; place > 0 && curve->pieces[place - 1].slope > move.slope; place--)
        curve->pieces[place] = curve->pieces[place - 1];
    curve->pieces[place] = move;
}

Curve curve_plus(const Curve *curve, Range range, const StepCost *cost, Piece *room)
{
    Curve sum = {.start = clamp(curve->start, range.low, range.high), .pieces = room};
    sum.start_cost = curve->start_cost + step_cost_at(cost, sum.start);
    double from = curve->start;
    int step = 0;
    for (int i = 0; i < curve->count && from < range.high; i++) {
        Piece piece = curve->pieces[i];
        sum.start_cost += piece.slope * clamp(sum.start - from, 0, piece.width);
        double level = larger(from, sum.start);
        from += piece.width;
        for (double end = smaller(from, range.high); level < end;) {
            while (step_end(cost, step) <= level)
                step++;
            double next = smaller(end, step_end(cost, step));
            room[sum.count++] =
                (Piece){next - level, piece.slope + cost->steps[step].price - cost->earning};
            level = next;
        }
    }
    return sum;
}

double curve_minimum(const Curve *curve)
{
    double cost = curve->start_cost;
    for (int i = 0; i < curve->count && curve->pieces[i].slope < 0; i++)
        cost += curve->pieces[i].slope * curve->pieces[i].width;
    return cost;
}
