/* A dynamic programme over the ends of stretches. The least cost so far, by the level of a stretch
 * that has lasted its hold, is piecewise linear, with jumps and gaps. A period later it is the
 * lower of two such functions: the same stretch run on, and one that began a hold ago within a ramp
 * of the level before. The slack gives every schedule a width, so no piece is a mere point. */
#include "commitment/line_response.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "line_model.h"

enum { STACK_SEGMENTS = 4096 };

/* Levels from `from_mw` to `to_mw` cost base + slope x level. */
typedef struct {
    double from_mw, to_mw, base, slope;
    int start;  /* of the last stretch */
    int before; /* the segment on which the stretch before it ended */
} Segment;

/* Segments in the pool, by rising level, that do not overlap. */
typedef struct {
    int first, end;
} Function;

typedef struct {
    const LineModel *model;
    double tie; /* costs closer than this differ by rounding alone */
    Segment *pool;
    int used, room;
    Arena *overflow;
} Search;

static void make_room(Search *search, int count)
{
    if (search->used + count <= search->room)
        return;
    search->overflow = search->overflow != NULL ? search->overflow : arena_new();
    search->room = 2 * (search->used + count);
    Segment *pool = ARENA_ARRAY(search->overflow, Segment, search->room);
    search->pool = memcpy(pool, search->pool, search->used * sizeof *pool);
}

static int size_of(Function function)
{
    return function.end - function.first;
}

static double cost_at(const Segment *segment, double mw)
{
    return segment->base + segment->slope * mw;
}

/* The lowest of a segment's cheapest levels. */
static double best_mw(const Segment *segment)
{
    return segment->slope < 0 ? segment->to_mw : segment->from_mw;
}

/* Adds part of a segment to the function that ends the pool, joining it to the last part if both
 * come from one segment. */
static inline void append(Search *search, Function *function, const Segment *segment,
                          double from_mw, double to_mw)
{
    if (to_mw <= from_mw)
        return;
    Segment *next = search->pool + function->end;
    if (function->end > function->first && next[-1].to_mw == from_mw &&
        next[-1].base == segment->base && next[-1].slope == segment->slope &&
        next[-1].before == segment->before && next[-1].start == segment->start) {
        next[-1].to_mw = to_mw;
        return;
    }
    *next = *segment;
    next->from_mw = from_mw;
    next->to_mw = to_mw;
    search->used = ++function->end;
}

static Function begin_function(Search *search, int most_segments)
{
    make_room(search, most_segments);
    return (Function){search->used, search->used};
}

static inline void append_lower(Search *search, Function *function, const Segment *kept,
                                const Segment *other, double from_mw, double to_mw)
{
    double gain_from = cost_at(kept, from_mw) - cost_at(other, from_mw);
    double gain_to = cost_at(kept, to_mw) - cost_at(other, to_mw);
    if (larger(gain_from, gain_to) <= search->tie) {
        append(search, function, kept, from_mw, to_mw);
    } else if (smaller(gain_from, gain_to) >= -search->tie) {
        append(search, function, other, from_mw, to_mw);
    } else {
        double cross_mw = from_mw + (to_mw - from_mw) * gain_from / (gain_from - gain_to);
        append(search, function, gain_from > 0 ? other : kept, from_mw, cross_mw);
        append(search, function, gain_from > 0 ? kept : other, cross_mw, to_mw);
    }
}

/* The lower of two functions at every level; `kept` wins ties. */
static Function lower_of(Search *search, Function kept, Function other)
{
    if (size_of(kept) == 0 || size_of(other) == 0)
        return size_of(kept) == 0 ? other : kept;
    Function lower = begin_function(search, 4 * (size_of(kept) + size_of(other)));
    const Segment *a = search->pool + kept.first, *a_end = search->pool + kept.end;
    const Segment *b = search->pool + other.first, *b_end = search->pool + other.end;
    double at_mw = -INFINITY;
    while (a < a_end && b < b_end) {
        double a_from = larger(a->from_mw, at_mw), b_from = larger(b->from_mw, at_mw);
        if (a_from < b_from) {
            at_mw = smaller(a->to_mw, b_from);
            append(search, &lower, a, a_from, at_mw);
        } else if (b_from < a_from) {
            at_mw = smaller(b->to_mw, a_from);
            append(search, &lower, b, b_from, at_mw);
        } else {
            at_mw = smaller(a->to_mw, b->to_mw);
            append_lower(search, &lower, a, b, a_from, at_mw);
        }
        a += a->to_mw <= at_mw;
        b += b->to_mw <= at_mw;
    }
    for (const Segment *s = a < a_end ? a : b, *end = a < a_end ? a_end : b_end; s < end; s++)
        append(search, &lower, s, larger(s->from_mw, at_mw), s->to_mw);
    return lower;
}

static Range widened(Range mw)
{
    return (Range){mw.low - LINE_SLACK_MW, mw.high + LINE_SLACK_MW};
}

/* The function after its stretches have run on, within `levels`, at this cost for a MW. */
static Function run_on(Search *search, Function function, Range levels, double cost)
{
    Function longer = begin_function(search, size_of(function));
    for (int i = function.first; i < function.end; i++) {
        Segment segment = search->pool[i];
        segment.from_mw = larger(segment.from_mw, levels.low);
        segment.to_mw = smaller(segment.to_mw, levels.high);
        segment.slope += cost;
        search->pool[longer.end] = segment;
        longer.end += segment.from_mw < segment.to_mw;
    }
    search->used = longer.end;
    return longer;
}

/* The cost of each level from one a whole ramp above it, which pays only where the cost falls with
 * the level, or from one a whole ramp below. */
static Function after_full_ramp(Search *search, Function ended, int start, bool down)
{
    double shift_mw = down ? -search->model->band.ramp_mw : search->model->band.ramp_mw;
    Range levels = widened(search->model->held_mw[start]);
    Function moved = begin_function(search, size_of(ended));
    for (int i = ended.first; i < ended.end; i++) {
        const Segment *old = &search->pool[i];
        if ((old->slope < 0) != down)
            continue;
        Segment segment = {.base = old->base - old->slope * shift_mw,
                           .slope = old->slope,
                           .start = start,
                           .before = i};
        append(search, &moved, &segment, larger(old->from_mw + shift_mw, levels.low),
               smaller(old->to_mw + shift_mw, levels.high));
    }
    return moved;
}

/* False if the segment's best end only leads on to a neighbour that is better still. */
static bool holds_a_minimum(const Search *search, Function function, int i)
{
    const Segment *segment = &search->pool[i];
    bool falls = segment->slope < 0;
    int next = falls ? i + 1 : i - 1;
    if (next < function.first || next == function.end)
        return true;
    const Segment *neighbour = &search->pool[next];
    double mw = best_mw(segment);
    return (neighbour->slope < 0) != falls ||
           mw != (falls ? neighbour->from_mw : neighbour->to_mw) ||
           cost_at(neighbour, mw) > cost_at(segment, mw) + search->tie;
}

/* The cost of each level from the best local minimum within a ramp. Each minimum covers an equal
 * width, so a cheaper one cuts short those before it and a dearer one follows them. */
static Function after_part_ramp(Search *search, Function ended, int start)
{
    Range levels = widened(search->model->held_mw[start]);
    double ramp_mw = search->model->band.ramp_mw;
    Function level = begin_function(search, size_of(ended));
    Segment *pool = search->pool;
    for (int i = ended.first; i < ended.end; i++) {
        if (!holds_a_minimum(search, ended, i))
            continue;
        double mw = best_mw(&pool[i]);
        Segment flat = {.base = cost_at(&pool[i], mw), .start = start, .before = i};
        double from_mw = larger(mw - ramp_mw, levels.low);
        while (size_of(level) > 0 && pool[level.end - 1].to_mw > from_mw &&
               pool[level.end - 1].base > flat.base + search->tie) {
            pool[level.end - 1].to_mw = from_mw;
            level.end -= pool[level.end - 1].from_mw >= from_mw;
        }
        from_mw = size_of(level) > 0 ? larger(from_mw, pool[level.end - 1].to_mw) : from_mw;
        append(search, &level, &flat, from_mw, smaller(mw + ramp_mw, levels.high));
    }
    search->used = level.end;
    return level;
}

/* The least cost of the periods before `start`, by the level of a stretch that begins there. */
static Function after_change(Search *search, const Function *ended, int start)
{
    if (start == 0) {
        Range levels = widened(search->model->held_mw[0]);
        Function first = begin_function(search, 1);
        append(search, &first, &(Segment){0}, levels.low, levels.high);
        return first;
    }
    Function down = after_full_ramp(search, ended[start], start, true);
    Function up = after_full_ramp(search, ended[start], start, false);
    Function level = after_part_ramp(search, ended[start], start);
    return lower_of(search, lower_of(search, level, up), down);
}

/* Moves the function down to `mark`, over the working that led to it. */
static Function keep_only(Search *search, int mark, Function function)
{
    int count = size_of(function);
    memmove(search->pool + mark, search->pool + function.first, count * sizeof *search->pool);
    search->used = mark + count;
    return (Function){mark, mark + count};
}

/* The least cost of the whole day, by its last level. */
static Function sweep(Search *search, const double *cost, const signed char *forced)
{
    const LineBand *band = &search->model->band;
    Function ended[PERIODS_MAX + 1] = {{0}};
    for (int end = band->hold; end <= band->periods; end++) {
        int mark = search->used;
        int start = end - band->hold;
        Function kept = {mark, mark}, begun = {mark, mark};
        if (stretch_may_run_on(forced, end - 1)) {
            Range levels = widened((Range){band->low_mw[end - 1], band->high_mw[end - 1]});
            kept = run_on(search, ended[end - 1], levels, cost[end - 1]);
        }
        if (stretch_may_begin(search->model, forced, start)) {
            begun = after_change(search, ended, start);
            double held_cost = sum_of(cost + start, band->hold);
            for (int i = begun.first; i < begun.end; i++)
                search->pool[i].slope += held_cost;
        }
        ended[end] = keep_only(search, mark, lower_of(search, kept, begun));
    }
    return ended[band->periods];
}

static void trace_back(const Search *search, Function day, LineSchedule *schedule)
{
    const LineBand *band = &search->model->band;
    const Segment *segment = &search->pool[day.first];
    for (int i = day.first + 1; i < day.end; i++) {
        const Segment *other = &search->pool[i];
        if (cost_at(other, best_mw(other)) < cost_at(segment, best_mw(segment)) - search->tie)
            segment = other;
    }
    memset(schedule->changes, 0, sizeof schedule->changes);
    double mw = best_mw(segment);
    for (; segment->start > 0; segment = &search->pool[segment->before]) {
        schedule->changes[segment->start] = true;
        schedule->flow_mw[segment->start] = mw;
        mw = clamp(best_mw(&search->pool[segment->before]), mw - band->ramp_mw, mw + band->ramp_mw);
    }
    schedule->flow_mw[0] = mw;
    level_stretches(search->model, schedule);
}

double line_best_response(const LineModel *model, const double *cost, const signed char *forced,
                          LineSchedule *schedule)
{
    Segment stack[STACK_SEGMENTS];
    Search search = {.model = model, .pool = stack, .room = STACK_SEGMENTS};
    for (int t = 0; t < model->band.periods; t++)
        search.tie += 1e-14 * fabs(cost[t]) * (model->band.high_mw[t] + model->band.ramp_mw);
    Function day = sweep(&search, cost, forced);
    double least = INFINITY;
    if (size_of(day) > 0) {
        LineSchedule own;
        schedule = schedule != NULL ? schedule : &own;
        trace_back(&search, day, schedule);
        least = 0;
        for (int t = 0; t < model->band.periods; t++)
            least += cost[t] * schedule->flow_mw[t];
    }
    arena_free(search.overflow);
    return least;
}
