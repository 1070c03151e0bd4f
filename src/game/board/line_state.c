/* A tie-line in the game: its stretches of constant flow, and what it carries. */
#include "opening.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

static const double SAME_MW = 1e-7;

static void add_link(LineState *tie, int before, int after)
{
    const Stretch *a = &tie->stretches[before];
    const Stretch *b = &tie->stretches[after];
    if (larger(b->high_mw - a->low_mw, a->high_mw - b->low_mw) > tie->limits.ramp_mw)
        tie->links[tie->link_count++] = (Link){.before = before, .after = after};
}

static void narrow(Stretch *stretch, const Stretch *neighbour, double ramp_mw)
{
    stretch->low_mw = larger(stretch->low_mw, neighbour->low_mw - ramp_mw);
    stretch->high_mw = smaller(stretch->high_mw, neighbour->high_mw + ramp_mw);
}

static void cap_stretch(const LineState *tie, Stretch *stretch)
{
    stretch->high_mw = clamp(tie->cap_mw[stretch->first], stretch->low_mw, stretch->open_mw);
}

static void cut_stretches(const Board *board, LineState *tie, const bool *changes)
{
    tie->stretch_count = tie->link_count = 0;
    for (int t = 0; t < board->period_count; t++) {
        if (t == 0 || changes[t])
            tie->stretches[tie->stretch_count++] = (Stretch){.first = t, .high_mw = INFINITY};
        Stretch *stretch = &tie->stretches[tie->stretch_count - 1];
        stretch->length++;
        stretch->low_mw = larger(stretch->low_mw, tie->low_mw[t]);
        stretch->high_mw = smaller(stretch->high_mw, tie->high_mw[t]);
    }
    for (int s = 1; s < tie->stretch_count; s++)
        narrow(&tie->stretches[s], &tie->stretches[s - 1], tie->limits.ramp_mw);
    for (int s = tie->stretch_count - 2; s >= 0; s--)
        narrow(&tie->stretches[s], &tie->stretches[s + 1], tie->limits.ramp_mw);
    for (int s = 0; s < tie->stretch_count; s++) {
        Stretch *stretch = &tie->stretches[s];
        stretch->low_mw = smaller(stretch->low_mw, stretch->high_mw);
        stretch->open_mw = stretch->high_mw;
        if (s > 0)
            add_link(tie, s - 1, s);
    }
    for (int s = 0; s < tie->stretch_count; s++)
        cap_stretch(tie, &tie->stretches[s]);
}

/* Every held schedule is flat for the day's first and last hold, and moves by at most one ramp in
 * the length of a hold. */
static void relax_hold(const Board *board, LineState *tie)
{
    int hold = tie->limits.hold_periods;
    bool changes[PERIODS_MAX];
    for (int t = 0; t < board->period_count; t++)
        changes[t] = t >= hold && t <= board->period_count - hold;
    cut_stretches(board, tie, changes);
    for (int s = hold; hold > 1 && s < tie->stretch_count; s++)
        add_link(tie, s - hold, s);
}

LineState line_open(const Board *board, const Line *line, const LineResult *flows)
{
    Arena *arena = board->arena;
    int periods = board->period_count;
    LineState tie = {.line = line,
                     .contract_mw = flows->contract_mw,
                     .limits = line_limits(board->market, line),
                     .low_mw = ARENA_ARRAY(arena, double, periods),
                     .high_mw = arena_copy(arena, line->max_mw, periods, sizeof(double)),
                     .flow_mw = flows->flow_mw,
                     .green_mw = flows->green_mw,
                     .other_mw = flows->other_mw,
                     .stretches = ARENA_ARRAY(arena, Stretch, periods),
                     .links = ARENA_ARRAY(arena, Link, 2 * (size_t)periods),
                     .green_part = arena_filled(arena, periods, 0.5),
                     .closers = ARENA_ARRAY(arena, unsigned, periods),
                     .spot_price = arena_filled(arena, periods, 0),
                     .cap_mw = arena_filled(arena, periods, INFINITY)};
    for (int t = 0; t < periods; t++)
        tie.low_mw[t] = smaller(larger(line->min_mw[t], tie.contract_mw[t]), line->max_mw[t]);
    if (line->has_initial) {
        tie.low_mw[0] = larger(tie.low_mw[0], line->initial_mw - tie.limits.ramp_mw);
        tie.high_mw[0] = smaller(tie.high_mw[0], line->initial_mw + tie.limits.ramp_mw);
    }
    relax_hold(board, &tie);
    for (int s = 0; s < tie.stretch_count; s++)
        tie.stretches[s].share = 0.5;
    line_follow_shares(&tie);
    return tie;
}

void line_take_shares(const Board *board, LineState *tie, const double *flow_mw)
{
    for (int t = 0; t < board->period_count; t++)
        if (tie->green_mw[t] + tie->other_mw[t] > 0)
            tie->green_part[t] = clamp(tie->green_mw[t] / (tie->green_mw[t] + tie->other_mw[t]),
                                       SHARE_MIN, 1 - SHARE_MIN);
    for (int s = 0; s < tie->stretch_count; s++) {
        Stretch *stretch = &tie->stretches[s];
        double room_mw = stretch->high_mw - stretch->low_mw;
        double share = room_mw > 0 ? (flow_mw[stretch->first] - stretch->low_mw) / room_mw : 0;
        stretch->share = clamp(share, SHARE_MIN, 1 - SHARE_MIN);
    }
    line_follow_shares(tie);
}

static void add_free_changes(const Board *board, const LineState *tie, bool *changes)
{
    for (int first = 0, t = 1; t <= board->period_count; t++) {
        if (t < board->period_count && !changes[t])
            continue;
        int pieces = (t - first) / tie->limits.hold_periods;
        for (int piece = 1; piece < pieces; piece++)
            changes[first + piece * (t - first) / pieces] = true;
        first = t;
    }
}

static bool admits(const Board *board, const LineState *tie, const bool *changes)
{
    Range mw = {-INFINITY, INFINITY};
    for (int t = 0; t < board->period_count; t++) {
        double move_mw = changes[t] ? tie->limits.ramp_mw : 0;
        mw = (Range){larger(mw.low - move_mw, tie->low_mw[t]),
                     smaller(mw.high + move_mw, tie->high_mw[t])};
        if (mw.low > mw.high + SAME_MW)
            return false;
    }
    return true;
}

bool line_change_in(const Board *board, LineState *tie, const bool *changes)
{
    bool all_changes[PERIODS_MAX];
    memcpy(all_changes, changes, board->period_count * sizeof *changes);
    add_free_changes(board, tie, all_changes);
    if (!admits(board, tie, all_changes))
        return false;
    cut_stretches(board, tie, all_changes);
    line_take_shares(board, tie, tie->flow_mw);
    return true;
}

void line_hold_like(const Board *board, LineState *tie, const double *flow_mw)
{
    bool changes[PERIODS_MAX] = {0};
    for (int first = 0, t = 1; t < board->period_count; t++) {
        changes[t] = fabs(flow_mw[t] - flow_mw[first]) >= SAME_MW;
        first = changes[t] ? t : first;
    }
    add_free_changes(board, tie, changes);
    cut_stretches(board, tie, changes);
    line_take_shares(board, tie, flow_mw);
}

void line_relax_hold(const Board *board, LineState *tie)
{
    relax_hold(board, tie);
    line_take_shares(board, tie, tie->flow_mw);
}

void line_follow_shares(LineState *tie)
{
    for (int s = 0; s < tie->stretch_count; s++) {
        Stretch *stretch = &tie->stretches[s];
        stretch->mw = stretch->low_mw + stretch->share * (stretch->high_mw - stretch->low_mw);
        for (int t = stretch->first; t < stretch->first + stretch->length; t++) {
            double spot_mw = larger(stretch->mw - tie->contract_mw[t], 0);
            tie->flow_mw[t] = stretch->mw;
            tie->green_mw[t] = tie->green_part[t] * spot_mw;
            tie->other_mw[t] = spot_mw - tie->green_mw[t];
        }
    }
}

double line_least_mw(const Board *board, const LineState *tie, int period)
{
    if (tie->limits.hold_periods > 1)
        return tie->flow_mw[period];
    double mw = tie->low_mw[period];
    for (int t = period - 1; t <= period + 1; t += 2)
        if (t >= 0 && t < board->period_count)
            mw = larger(mw, tie->flow_mw[t] - tie->limits.ramp_mw);
    return smaller(mw, tie->flow_mw[period]);
}

void line_close(const Board *board, LineState *tie, int period, Closer closer)
{
    if (tie->limits.hold_periods > 1)
        return;
    tie->closers[period] |= closer;
    tie->cap_mw[period] = larger(line_least_mw(board, tie, period), tie->low_mw[period]);
    cap_stretch(tie, &tie->stretches[period]);
}

void line_reopen(LineState *tie, int period, Closer closer)
{
    bool opens = tie->closers[period] == closer;
    tie->closers[period] &= ~closer;
    if (!opens)
        return;
    tie->cap_mw[period] = INFINITY;
    cap_stretch(tie, &tie->stretches[period]);
}

double line_tariff(const LineState *tie)
{
    return tie->line->tariff * (1 - tie->line->loss);
}

double line_fine(const Board *board, const LineState *tie)
{
    return tie->line->green_only ? board->market->rules.violation_price : 0;
}

double line_energy_gain(const LineState *tie, int period)
{
    double gain = 0;
    for (const Effect *effect = tie->effects; effect < tie->effects + tie->effect_count; effect++)
        gain += effect->factor * effect->good->own_price[period];
    return gain;
}

double line_green_gain(const Board *board, const LineState *tie, int period)
{
    const Good *sold = &board->areas[tie->line->from].goods[GOOD_CERTIFICATES_OUT];
    const Good *bought = &board->areas[tie->line->to].goods[GOOD_CERTIFICATES_IN];
    return (1 - tie->line->loss) * bought->own_price[period] - sold->own_price[period];
}

double line_spot_gain(const Board *board, const LineState *tie, int period)
{
    return larger(line_green_gain(board, tie, period), -line_fine(board, tie)) - line_tariff(tie);
}
