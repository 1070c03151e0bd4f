/* Lets a held line change in one more period, and moves or drops the changes that are then too
 * near. The line's own choice goes by curves of each period alone. A closing also sees the units'
 * ramps, and lets the other lines make up for it. */
#include <math.h>
#include <string.h>

#include "game/plans.h"

/* The nearest change on each side is pushed away or dropped. */
enum { DROPS_EARLIER = 1, DROPS_LATER = 2, WAY_COUNT = 4 };

typedef struct {
    bool in[PERIODS_MAX];
} Changes;

/* A period in which a line does not change yet. */
typedef struct {
    double promise; /* in money */
    int ways_tried;
} Opening;

struct Shifts {
    Arena *arena;
    Board *board;
    Opening *openings; /* for each line, a series */
};

Shifts *shifts_new(Board *board)
{
    Arena *arena = arena_new();
    size_t count = (size_t)board->market->line_count * board->period_count;
    return arena_copy(arena, &(Shifts){arena, board, ARENA_ARRAY(arena, Opening, count)}, 1,
                      sizeof(Shifts));
}

void shifts_free(Shifts *shifts)
{
    arena_free(shifts->arena);
}

/* What a part of a stretch would gain by moving alone, if prices stayed. `gain` is its ramp's. */
static double promise_of(const Board *board, const LineState *tie, int first, int end, double gain)
{
    double up_mw = tie->limits.ramp_mw, down_mw = up_mw;
    for (int t = first; t < end; t++) {
        gain += line_energy_gain(tie, t) + tie->spot_price[t];
        up_mw = smaller(up_mw, tie->high_mw[t] - tie->flow_mw[t]);
        down_mw = smaller(down_mw, tie->flow_mw[t] - tie->low_mw[t]);
    }
    return board->market->period_hours * larger(gain * up_mw, -gain * down_mw);
}

static void weigh_line(const Board *board, const LineState *tie, Opening *openings)
{
    int hold = tie->limits.hold_periods;
    for (const Stretch *s = tie->stretches; s < tie->stretches + tie->stretch_count; s++) {
        int end = s->first + s->length;
        double next_price = end < board->period_count ? s[1].move_price : 0;
        for (int t = s->first; t < end; t++)
            openings[t].promise = t > s->first && t >= hold && t <= board->period_count - hold
                                      ? larger(promise_of(board, tie, s->first, t, s->move_price),
                                               promise_of(board, tie, t, end, -next_price))
                                      : 0;
    }
}

void shifts_keep(Shifts *shifts)
{
    const Board *board = shifts->board;
    for (int l = 0; l < board->market->line_count; l++)
        if (board->lines[l].asset != NULL)
            weigh_line(board, &board->lines[l], &shifts->openings[(size_t)l * board->period_count]);
}

/* Copies the changes on one side of `period`, each pushed on until it is a hold from the last. */
static void make_room(const LineState *tie, int period, int side, bool drops, Changes *changes)
{
    int hold = tie->limits.hold_periods, count = tie->stretch_count, last = period;
    for (int k = 1; k < count; k++) {
        int old = tie->stretches[side > 0 ? k : count - k].first;
        bool is_too_near = (old - last) * side < hold;
        if ((old - period) * side < 0 || (is_too_near && drops && last == period))
            continue;
        int t = is_too_near ? last + side * hold : old;
        if (t >= hold && t <= tie->asset->period_count - hold)
            changes->in[last = t] = true;
    }
}

static Changes changes_with(const LineState *tie, int period, int way)
{
    Changes changes = {0};
    changes.in[period] = true;
    make_room(tie, period, -1, way & DROPS_EARLIER, &changes);
    make_room(tie, period, 1, way & DROPS_LATER, &changes);
    return changes;
}

/* False if an earlier way comes to the same, or the line's limits do not allow it. */
static bool shift(const Board *board, LineState *tie, int period, int way)
{
    Changes changes = changes_with(tie, period, way);
    for (int earlier = 0; earlier < way; earlier++)
        if (memcmp(changes_with(tie, period, earlier).in, changes.in, sizeof changes.in) == 0)
            return false;
    return line_change_in(board, tie, changes.in);
}

static Opening *most_promising(const Shifts *shifts, double promise_min)
{
    int count = shifts->board->market->line_count * shifts->board->period_count;
    Opening *best = NULL;
    for (Opening *opening = shifts->openings; opening < shifts->openings + count; opening++)
        if (opening->ways_tried < WAY_COUNT &&
            opening->promise > (best != NULL ? best->promise : promise_min))
            best = opening;
    return best;
}

bool shifts_make(Shifts *shifts, double promise_min)
{
    Board *board = shifts->board;
    for (Opening *opening = NULL; (opening = most_promising(shifts, promise_min)) != NULL;) {
        int place = (int)(opening - shifts->openings);
        if (shift(board, &board->lines[place / board->period_count], place % board->period_count,
                  opening->ways_tried++))
            return true;
    }
    return false;
}
