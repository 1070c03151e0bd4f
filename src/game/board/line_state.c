#include "game/moves.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "model/line_room.h"

/* With less to do than this, a pass over the lines gains nothing from one more thread. */
static const int LINE_PERIODS_A_THREAD = 20000;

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
        if (s > 0)
            add_link(tie, s - 1, s);
    }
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

LineState line_state_new(const Board *board, const Line *line, const double *contract_mw)
{
    Arena *arena = board->arena;
    int periods = board->period_count;
    LineState tie = {.line = line,
                     .contract_mw = contract_mw,
                     .limits = line_limits(board->market, line),
                     .low_mw = ARENA_ARRAY(arena, double, periods),
                     .high_mw = arena_copy(arena, line->max_mw, periods, sizeof(double)),
                     .stretches = ARENA_ARRAY(arena, Stretch, periods),
                     .links = ARENA_ARRAY(arena, Link, 2 * (size_t)periods),
                     .green_part = arena_filled(arena, periods, 0.5),
                     .flow_mw = ARENA_ARRAY(arena, double, periods),
                     .green_mw = ARENA_ARRAY(arena, double, periods),
                     .other_mw = ARENA_ARRAY(arena, double, periods),
                     .split_price = ARENA_ARRAY(arena, double, periods)};
    for (int t = 0; t < periods; t++)
        tie.low_mw[t] = smaller(larger(line->min_mw[t], contract_mw[t]), line->max_mw[t]);
    if (line->has_initial) {
        tie.low_mw[0] = larger(tie.low_mw[0], line->initial_mw - tie.limits.ramp_mw);
        tie.high_mw[0] = smaller(tie.high_mw[0], line->initial_mw + tie.limits.ramp_mw);
    }
    relax_hold(board, &tie);
    for (int s = 0; s < tie.stretch_count; s++)
        tie.stretches[s].share = 0.5;
    line_state_follow_shares(&tie);
    return tie;
}

double line_state_best_schedule(const Board *board, const LineState *tie, FlowCost *cost,
                                const void *context, double *flow_mw)
{
    int periods = board->period_count;
    /* The widest schedule's levels make sure that there is some schedule to find. */
    double hints_mw[2 * PERIODS_MAX] = {0};
    line_widest_schedule(board->market, tie->line, tie->contract_mw, hints_mw);
    memcpy(flow_mw, hints_mw, periods * sizeof *flow_mw);
    memcpy(hints_mw + periods, tie->flow_mw, periods * sizeof *hints_mw);
    LineOutlook outlook = {periods, tie->limits, tie->low_mw, tie->high_mw, cost, context};
    return line_best_schedule(&outlook, hints_mw, 2 * periods, flow_mw);
}

void line_state_hold_like(const Board *board, LineState *tie, const double *flow_mw)
{
    int hold = tie->limits.hold_periods;
    bool changes[PERIODS_MAX] = {0};
    for (int first = 0, t = 1; t <= board->period_count; t++) {
        if (t < board->period_count && fabs(flow_mw[t] - flow_mw[first]) < 1e-7)
            continue;
        int pieces = (t - first) / hold;
        changes[first] = true;
        for (int piece = 1; piece < pieces; piece++)
            changes[first + piece * (t - first) / pieces] = true;
        first = t;
    }
    cut_stretches(board, tie, changes);
    for (int s = 0; s < tie->stretch_count; s++) {
        Stretch *stretch = &tie->stretches[s];
        double room_mw = stretch->high_mw - stretch->low_mw;
        double share = room_mw > 0 ? (flow_mw[stretch->first] - stretch->low_mw) / room_mw : 0;
        stretch->share = clamp(share, SHARE_MIN, 1 - SHARE_MIN);
    }
    line_state_follow_shares(tie);
}

void line_state_follow_shares(LineState *tie)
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

static void carry(const Board *board, const double *carried_mw, Good *good)
{
    for (int t = 0; t < board->period_count; t++) {
        double change_mw = carried_mw[t] - good->carried_mw[t];
        good->excess_mw[t] += change_mw;
        good->moved_mw[t] += change_mw;
        good->carried_mw[t] = carried_mw[t];
    }
}

static void tally_task(void *context, int area)
{
    const Board *board = context;
    AreaState *state = &board->areas[area];
    double carried_mw[TRADED_GOODS][PERIODS_MAX] = {0};
    for (int i = 0; i < state->account->outbound_count; i++) {
        const LineState *tie = &board->lines[state->account->outbound[i]];
        for (int t = 0; t < board->period_count; t++) {
            carried_mw[GOOD_ENERGY][t] += tie->flow_mw[t];
            carried_mw[GOOD_CERTIFICATES_OUT][t] += tie->green_mw[t];
        }
    }
    for (int i = 0; i < state->account->inbound_count; i++) {
        const LineState *tie = &board->lines[state->account->inbound[i]];
        double kept = 1 - tie->line->loss;
        for (int t = 0; t < board->period_count; t++) {
            carried_mw[GOOD_ENERGY][t] -= kept * tie->flow_mw[t];
            carried_mw[GOOD_CERTIFICATES_IN][t] -= kept * tie->green_mw[t];
        }
    }
    for (int g = 0; g < TRADED_GOODS; g++)
        carry(board, carried_mw[g], &state->goods[g]);
}

typedef struct {
    Board *board;
    WorkerTask *task;
    int share_count;
} Pass;

static void share_task(void *context, int share)
{
    const Pass *pass = context;
    int count = pass->board->market->area_count;
    for (int i = share * count / pass->share_count; i < (share + 1) * count / pass->share_count;
         i++)
        pass->task(pass->board, pass->board->zones.areas[i]);
}

/* Each thread takes one run of neighbours, so that little passes between the cores' caches. */
void lines_each_area(Board *board, WorkerTask *task)
{
    Workers *workers = board->solving->workers;
    int worthwhile = 1 + board->market->line_count * board->period_count / LINE_PERIODS_A_THREAD;
    Pass pass = {board, task, (int)smaller(worthwhile, workers_thread_count(workers))};
    workers_run(workers, pass.share_count, share_task, &pass);
}

void lines_tally(Board *board)
{
    lines_each_area(board, tally_task);
}

double line_state_tariff(const LineState *tie)
{
    return tie->line->tariff * (1 - tie->line->loss);
}

double line_state_fine(const Board *board, const LineState *tie)
{
    return tie->line->green_only ? board->market->rules.violation_price : 0;
}

static double gain(const Board *board, const Line *line, int sent, int received, int period)
{
    return (1 - line->loss) * board->areas[line->to].goods[received].own_price[period] -
           board->areas[line->from].goods[sent].own_price[period];
}

double line_state_energy_gain(const Board *board, const LineState *tie, int period)
{
    return gain(board, tie->line, GOOD_ENERGY, GOOD_ENERGY, period);
}

double line_state_spot_gain(const Board *board, const LineState *tie, int period)
{
    double green = gain(board, tie->line, GOOD_CERTIFICATES_OUT, GOOD_CERTIFICATES_IN, period);
    return larger(green, -line_state_fine(board, tie)) - line_state_tariff(tie);
}
