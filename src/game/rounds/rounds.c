#include "game/rounds.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "moves.h"

static const double UNREST_MAX = 1e-4;
static const double MIXED_IMBALANCE = 3; /* against the unrest allowed */
static const double PATIENCE_ROUNDS = 100;

static void respond_task(void *context, int area)
{
    Board *board = context;
    area_respond(board, &board->areas[area]);
}

static void respond_and_mix_task(void *context, int area)
{
    Board *board = context;
    area_respond(board, &board->areas[area]);
    area_mix_plans(&board->areas[area], board->round);
}

/* What the buyer would gain by other shares at the areas' own prices, ramps charged. */
static double line_regret(const Board *board, const LineState *tie)
{
    double gain[PERIODS_MAX] = {0}, regret = 0;
    for (int k = 0; k < tie->link_count; k++) {
        const Link *link = &tie->links[k];
        double rise_mw = tie->stretches[link->after].mw - tie->stretches[link->before].mw;
        gain[link->before] += link->multiplier;
        gain[link->after] -= link->multiplier;
        regret += fabs(fabs(link->multiplier) * tie->limits.ramp_mw - link->multiplier * rise_mw);
    }
    for (int s = 0; s < tie->stretch_count; s++) {
        const Stretch *stretch = &tie->stretches[s];
        for (int t = stretch->first; t < stretch->first + stretch->length; t++)
            gain[s] += line_energy_gain(tie, t) + line_spot_gain(board, tie, t);
        regret += gain[s] * ((gain[s] > 0 ? stretch->high_mw : stretch->low_mw) - stretch->mw);
    }
    return regret;
}

/* What all parties together would still gain, as a share of the turnover. */
static double unrest(const Board *board, Stage stage)
{
    double regret = 0;
    for (int l = 0; l < board->market->line_count; l++)
        regret += line_regret(board, &board->lines[l]);
    for (int a = 0; stage == STAGE_MIXED && a < board->market->area_count; a++)
        regret += board->areas[a].plan_regret;
    return regret / board->turnover;
}

/* A slow tail is not worth waiting for: past PATIENCE_ROUNDS the unrest allowed grows fast. */
static bool is_at_rest(const Board *board, Stage stage, int played)
{
    double tolerance = UNREST_MAX * (1 + pow(played / PATIENCE_ROUNDS, 4));
    if (stage == STAGE_CHOSEN)
        return board->report.converged && unrest(board, stage) <= tolerance;
    double imbalance = board->report.imbalance_mwh / board->market->period_hours *
                       board->typical_price / board->turnover;
    return imbalance <= MIXED_IMBALANCE * tolerance && unrest(board, stage) <= tolerance;
}

/* Closing may have left the flows elsewhere than the buyers' shares. */
static void resume(Board *board)
{
    for (int l = 0; l < board->market->line_count; l++)
        line_follow_shares(&board->lines[l]);
    lines_tally(board);
    board->stage_began = board->round;
}

/* A closing goes on from what the buyers charge themselves for their ramps. */
static void hand_over_ramp_prices(LineState *tie)
{
    for (int s = 0; s < tie->stretch_count; s++)
        tie->stretches[s].move_price = 0;
    for (const Link *link = tie->links; link < tie->links + tie->link_count; link++)
        for (int s = link->before + 1; s <= link->after; s++)
            tie->stretches[s].move_price -= link->multiplier;
}

static bool play_round(Board *board, Stage stage, double gap)
{
    /* Whole plans are worth finishing even late, as they can be published. */
    if (stage == STAGE_MIXED && !solving_has_time(board->solving))
        return false;
    board_each_area(board, stage == STAGE_MIXED ? respond_and_mix_task : respond_task, board);
    buyers_evolve(board);
    sellers_reprice(board);
    rounds_record(board);
    solving_report(board->solving, stage == STAGE_MIXED ? "commitment" : "game", board->round, gap);
    return true;
}

bool rounds_play(Board *board, Stage stage, int rounds_max, double gap)
{
    resume(board);
    for (int played = 1; played <= rounds_max; played++) {
        if (!play_round(board, stage, gap))
            return false;
        if (is_at_rest(board, stage, played))
            break;
    }
    for (int l = 0; l < board->market->line_count; l++)
        hand_over_ramp_prices(&board->lines[l]);
    return true;
}

static void post(const Board *board, Good *good, const double *prices)
{
    for (int t = 0; t < board->period_count; t++) {
        good->price[t] = good->own_price[t] = prices[t];
        good->stiffness[t] = good->base_stiffness;
        good->excess_sum_mw[t] = good->moved_mw[t] = 0;
    }
}

typedef void GoodTask(const Board *board, Good *good);

static void each_good(const Board *board, GoodTask *task)
{
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (int g = 0; g < state->good_count; g++)
            task(board, &state->goods[g]);
    for (int c = 0; c < board->market->corridor_count; c++)
        task(board, &board->corridors[c]);
}

static void note_opening(const Board *board, Good *good)
{
    for (int t = 0; t < board->period_count; t++)
        good->opening_price[t] = good->own_price[t];
}

static void post_opening(const Board *board, Good *good)
{
    post(board, good, good->opening_price);
}

void rounds_note_opening(Board *board)
{
    each_good(board, note_opening);
}

void rounds_reopen(Board *board, bool forget_ramps)
{
    each_good(board, post_opening);
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            for (Group *group = kind->groups; forget_ramps && group != NULL; group = group->next)
                memset(group->ramp_price, 0, board->period_count * sizeof *group->ramp_price);
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++) {
        line_take_shares(board, tie, tie->flow_mw);
        for (Link *link = tie->links; link < tie->links + tie->link_count; link++)
            link->multiplier = -tie->stretches[link->after].move_price;
    }
}
