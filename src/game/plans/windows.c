/* Where areas run at their limits, a line can change at another time only if the others do too. So
 * all holds are relaxed within a window of a few periods, and branching finds the cheapest change
 * periods there: of two changes that are too near, one is barred.
 *
 * Branches multiply with the window's width. Most of what holds cost is at one or two peaks, so
 * windows are searched where prices promise most, until one saves nothing. */
#include <math.h>
#include <stdlib.h>

#include "convex/probe.h"
#include "game/closing.h"
#include "game/plans.h"

/* In periods: in a narrower one, lines can seldom trade their turns to change. */
enum { WIDTH = 3 * SHORT_HOLD_MAX };
/* Branches multiply with each line too, and every level of them keeps a copy of the solution. */
enum { HELD_LINES_MAX = 8 };
/* Against the cost: a branch that could save no more than this is left out. */
static const double SAVING_MIN = 3e-5;
/* About what twenty closings take. */
static const double PASSES_MAX = 150;
/* Above the probe's errors, so that a barred move is none. */
static const double STILL_MW = 1e-4;

/* The two branches at a change: it is barred, or else all that are too near it. */
typedef enum { BARS_IT, BARS_RIVALS, SIDE_COUNT } Side;

/* What barring has cost so far, and the moves that it stopped. */
typedef struct {
    double cost, mw;
} Record;

/* A period in which a line could change. */
typedef struct Change {
    LineState *tie;
    const Stretch *stretch;
    struct Change *first_near, *end_near; /* those within a hold, itself among them */
    bool is_best;                         /* the best schedule so far allows it */
    double mw;                            /* in the last solution */
    Record records[SIDE_COUNT];
} Change;

/* Costs are the probe's. */
typedef struct {
    const Board *board;
    Probe *probe;
    Change *changes, *end;
    Record records[SIDE_COUNT]; /* of all changes */
    double best, saving_min;
    bool searched[PERIODS_MAX]; /* by a window that begins there, or nearly */
} Windows;

static void relax_line(Windows *windows, LineState *tie)
{
    bool changed[PERIODS_MAX] = {0};
    for (int s = 1; s < tie->stretch_count; s++)
        changed[tie->stretches[s].first] = true;
    line_relax_hold(windows->board, tie);
    Change *first = windows->end;
    int count = tie->stretch_count - 1, hold = tie->limits.hold_periods;
    for (int k = 0; k < count; k++) {
        const Stretch *stretch = &tie->stretches[k + 1];
        *windows->end++ =
            (Change){tie, stretch, first + (int)larger(k - hold + 1, 0),
                     first + (int)smaller(k + hold, count), .is_best = changed[stretch->first]};
    }
}

static void allow(const Windows *windows, const Change *change, bool allowed)
{
    for (int way = 0; way < COUNT_OF(change->stretch->move_columns); way++)
        probe_limit(windows->probe, change->stretch->move_columns[way],
                    allowed ? change->tie->limits.ramp_mw : 0);
}

/* Allows the best changes, and any from `first` to before `end`. Returns the cost. */
static double open_window(const Windows *windows, int first, int end)
{
    for (const Change *c = windows->changes; c < windows->end; c++)
        allow(windows, c, c->is_best || (c->stretch->first >= first && c->stretch->first < end));
    return probe_solve(windows->probe, INFINITY);
}

static void read_moves(const Windows *windows)
{
    for (Change *c = windows->changes; c < windows->end; c++) {
        const int *columns = c->stretch->move_columns;
        double mw =
            fabs(probe_mw(windows->probe, columns[0]) - probe_mw(windows->probe, columns[1]));
        c->mw = mw > STILL_MW ? mw : 0;
    }
}

static bool is_barred_by(const Change *other, const Change *change, Side side)
{
    return (other == change) == (side == BARS_IT);
}

static double stopped_mw(const Change *change, Side side)
{
    double mw = 0;
    for (const Change *other = change->first_near; other < change->end_near; other++)
        mw += is_barred_by(other, change, side) ? other->mw : 0;
    return mw;
}

static double expected_rise(const Windows *windows, const Change *change, Side side)
{
    Record record = change->records[side].mw > 0 ? change->records[side] : windows->records[side];
    return stopped_mw(change, side) * (record.mw > 0 ? record.cost / record.mw : 1);
}

/* The change whose branches both should cost most, as they are soonest ruled out. NULL if the flows
 * keep their holds. */
static Change *choose_fork(const Windows *windows)
{
    Change *fork = NULL;
    double most = 0, least_rise = 1e-3 * windows->saving_min;
    for (Change *c = windows->changes; c < windows->end; c++) {
        if (c->mw == 0 || stopped_mw(c, BARS_RIVALS) == 0)
            continue;
        double merit = (expected_rise(windows, c, BARS_IT) + least_rise) *
                       (expected_rise(windows, c, BARS_RIVALS) + least_rise);
        fork = fork == NULL || merit > most ? c : fork;
        most = larger(most, merit);
    }
    return fork;
}

static void add_to(Record *record, Record more)
{
    record->cost += more.cost;
    record->mw += more.mw;
}

/* Searches on from a solution that costs `cost`, first on the side that stops the smaller move. */
static void branch(Windows *windows, double cost, int depth)
{
    read_moves(windows);
    Change *fork = choose_fork(windows);
    if (fork == NULL) {
        for (Change *c = windows->changes; c < windows->end; c++)
            c->is_best = c->mw > 0;
        windows->best = cost;
        return;
    }
    const double mw[] = {stopped_mw(fork, BARS_IT), stopped_mw(fork, BARS_RIVALS)};
    Side side = mw[BARS_IT] < mw[BARS_RIVALS] ? BARS_IT : BARS_RIVALS;
    probe_save(windows->probe, depth);
    for (int done = 0; done < SIDE_COUNT && cost < windows->best - windows->saving_min; done++) {
        for (const Change *other = fork->first_near; other < fork->end_near; other++)
            if (is_barred_by(other, fork, side))
                allow(windows, other, false);
        double wanted = windows->best - windows->saving_min;
        double raised = probe_solve(windows->probe, wanted);
        Record record = {larger(smaller(raised, wanted) - cost, 0), mw[side]};
        add_to(&fork->records[side], record);
        add_to(&windows->records[side], record);
        if (raised < wanted)
            branch(windows, raised, depth + 1);
        /* After the last side, the level above restores its own. */
        if (done == 0 || depth == 0)
            probe_restore(windows->probe, depth);
        side = side == BARS_IT ? BARS_RIVALS : BARS_IT;
    }
}

/* After a solution with the best changes: the first period of the window whose barred moves would
 * gain most, above all in its middle. 0 if none is left. */
static int most_promising(const Windows *windows)
{
    int periods = windows->board->period_count, found = 0;
    double gains[PERIODS_MAX] = {0}, most = 0;
    for (const Change *c = windows->changes; c < windows->end; c++)
        for (int way = 0; !c->is_best && way < COUNT_OF(c->stretch->move_columns); way++)
            gains[c->stretch->first] +=
                larger(probe_gain(windows->probe, c->stretch->move_columns[way]), 0);
    for (int first = SHORT_HOLD_MAX; first + WIDTH - 1 <= periods - SHORT_HOLD_MAX; first++) {
        double promise = 0;
        for (int k = 0; !windows->searched[first] && k < WIDTH; k++)
            promise += gains[first + k] * smaller(k + 1, WIDTH - k);
        found = promise > most ? first : found;
        most = larger(most, promise);
    }
    return found;
}

/* Returns whether it saved. */
static bool search_window(Windows *windows, int first)
{
    for (int t = 0; t < windows->board->period_count; t++)
        windows->searched[t] |= abs(t - first) <= WIDTH / 2;
    double before = windows->best, cost = open_window(windows, first, first + WIDTH);
    if (cost < before - windows->saving_min)
        branch(windows, cost, 0);
    return windows->best < before;
}

static bool search_windows(Windows *windows)
{
    double began = windows->best = open_window(windows, 0, 0);
    for (bool goes_on = isfinite(began); goes_on;) {
        int first = most_promising(windows);
        goes_on =
            first > 0 && search_window(windows, first) && isfinite(open_window(windows, 0, 0));
    }
    return windows->best < began;
}

/* False if rounding has let a line past its limits. */
static bool take_best(const Windows *windows)
{
    for (const Change *c = windows->changes; c < windows->end;) {
        LineState *tie = c->tie;
        bool changes[PERIODS_MAX] = {0};
        for (; c < windows->end && c->tie == tie; c++)
            changes[c->stretch->first] = c->is_best;
        if (!line_change_in(windows->board, tie, changes))
            return false;
    }
    return true;
}

bool windows_suit(const Board *board)
{
    int held_count = 0;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count;
         tie++) {
        if (tie->limits.hold_periods > SHORT_HOLD_MAX)
            return false;
        held_count += tie->asset != NULL;
    }
    return held_count <= HELD_LINES_MAX;
}

bool board_search_windows(Board *board, double cost)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Change *changes = ARENA_ARRAY(arena, Change, (size_t)market->line_count * board->period_count);
    Windows windows = {board, .changes = changes, .end = changes,
                       .saving_min = SAVING_MIN * fabs(cost) / market->period_hours};
    for (LineState *tie = board->lines; tie < board->lines + market->line_count; tie++)
        if (tie->asset != NULL)
            relax_line(&windows, tie);
    windows.probe = board_probe_begin(board, PASSES_MAX);
    bool saves = search_windows(&windows);
    board_probe_end(board, windows.probe);
    saves = saves && take_best(&windows);
    arena_free(arena);
    return saves;
}
