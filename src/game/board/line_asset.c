/* A line with a hold as an asset. It costs nothing, and earns on the flow that it carries. */
#include <math.h>
#include <string.h>

#include "opening.h"

static double respond(const Asset *asset, const Quote *quote, const bool *plan, Schedule *schedule)
{
    double cost[PERIODS_MAX];
    signed char forced[PERIODS_MAX];
    for (int t = 0; t < asset->period_count; t++) {
        cost[t] = -quote->price[t];
        forced[t] = (signed char)(plan != NULL && plan[t]);
    }
    LineSchedule best;
    double net_cost =
        line_best_response(asset->line_model, cost, plan != NULL ? forced : NULL, &best);
    if (isinf(net_cost))
        return net_cost;
    *schedule = (Schedule){0};
    memcpy(schedule->plan, plan != NULL ? plan : best.changes, asset->period_count);
    memcpy(schedule->mw, best.flow_mw, asset->period_count * sizeof *best.flow_mw);
    schedule->plan[0] = true;
    return net_cost;
}

static void limit(const Asset *asset, Group *group)
{
    for (int first = 0, end = 1; first < asset->period_count; first = end++) {
        Range mw = {asset->low_mw[first], asset->high_mw[first]};
        for (; end < asset->period_count && !group->plan[end]; end++)
            mw = (Range){larger(mw.low, asset->low_mw[end]), smaller(mw.high, asset->high_mw[end])};
        for (int t = first; t < end; t++) {
            group->low_mw[t] = smaller(mw.low, mw.high);
            group->high_mw[t] = mw.high;
            group->length[t] = (unsigned char)(t == first ? end - first : 0);
            group->ramps[t] = t == first && t > 0;
        }
    }
}

static const AssetType LINE = {respond, limit};

void line_open_asset(const Board *board, LineState *tie)
{
    static const CostStep free_of_charge = {INFINITY, 0};
    if (tie->limits.hold_periods == 1)
        return;
    AreaState *receiver = &board->areas[tie->line->to];
    Arena *arena = receiver->arena;
    int periods = board->period_count;
    tie->carriage = good_new(arena, periods, 0, receiver->base_stiffness);
    tie->carriage.rank = RANK_NONE;
    tie->asset = &receiver->assets[receiver->asset_count++];
    *tie->asset =
        (Asset){.type = &LINE,
                .arena = arena,
                .period_count = periods,
                .count = 1,
                .period_hours = board->market->period_hours,
                .has_choice = true,
                .size_mw = clamp(sum_of(tie->high_mw, periods) / periods, 1e-6 * receiver->size_mw,
                                 receiver->size_mw),
                .stiffness = FIRMNESS * receiver->base_stiffness,
                .steps = &free_of_charge,
                .step_count = 1,
                .up_mw = tie->limits.ramp_mw,
                .down_mw = arena_filled(arena, periods, tie->limits.ramp_mw),
                .effect_count = 1,
                .effects = arena_copy(arena, &(Effect){&tie->carriage, 1}, 1, sizeof(Effect)),
                .line_model = line_model_new(arena, board->market, tie->line, tie->low_mw, NULL),
                .low_mw = tie->low_mw,
                .high_mw = tie->high_mw};
}
