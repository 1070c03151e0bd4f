/* A line in the closing. Each stretch has a column for its flow, which a row for each period splits
 * into the contracts' part, green and other. Its ramp and hold are kept in one of two ways: in
 * mixed plans its asset must carry the flow; otherwise the moves between stretches are limited. */
#include <math.h>

#include "relaxed_hold.h"
#include "steps.h"

typedef struct {
    const Board *board;
    LineState *tie;
    Convex *convex;
    double stiffness;
    int first_split_row;
} Placing;

static bool is_carried(const LineState *tie, Closure closure)
{
    return closure == CLOSE_MIXED && tie->asset != NULL;
}

static int add_row(const Placing *placing, double *price, double low_mw, double high_mw)
{
    return convex_add_row(placing->convex, &(RowSpec){price, low_mw, high_mw, *price,
                                                      .stiffness = placing->stiffness});
}

static void add_spot(const Placing *placing, int t)
{
    const Board *board = placing->board;
    const LineState *tie = placing->tie;
    Convex *convex = placing->convex;
    convex_add_column(convex, &(ColumnSpec){&tie->green_mw[t], 0, 0, INFINITY, line_tariff(tie),
                                            RANK_THIRD, .offered_mw = tie->line->max_mw[t]});
    convex_add_entry(convex, placing->first_split_row + t, -1);
    convex_add_entry(convex, board->areas[tie->line->from].sales.first_row + t, -1);
    convex_add_entry(convex, board->areas[tie->line->to].goods[GOOD_CERTIFICATES_IN].first_row + t,
                     1 - tie->line->loss);
    convex_add_column(convex, &(ColumnSpec){&tie->other_mw[t], 0, 0, INFINITY,
                                            .price = line_tariff(tie) + line_fine(board, tie)});
    convex_add_entry(convex, placing->first_split_row + t, -1);
}

static void add_flow(const Placing *placing, int first, int length, Range mw)
{
    const LineState *tie = placing->tie;
    convex_add_column(placing->convex,
                      &(ColumnSpec){&tie->flow_mw[first], 0, mw.low, mw.high, 0, RANK_SECOND,
                                    .offered_mw = tie->line->max_mw[first] / length,
                                    .freedom = 1.0 / length});
    for (int t = first; t < first + length; t++) {
        convex_add_entry(placing->convex, placing->first_split_row + t, 1);
        for (const Effect *e = tie->effects; e < tie->effects + tie->effect_count; e++)
            convex_add_entry(placing->convex, e->good->first_row + t, e->factor);
    }
}

static void add_stretches(const Placing *placing)
{
    LineState *tie = placing->tie;
    StretchRows rows[PERIODS_MAX + 1];
    for (int s = 0; s <= tie->stretch_count; s++)
        rows[s] = (StretchRows){NO_ROW, {NO_ROW, NO_ROW, NO_ROW, NO_ROW}};
    if (line_hold_is_relaxed(tie))
        relaxed_hold_add(placing->board, tie, placing->stiffness, rows);
    for (int k = 0; !line_hold_is_relaxed(tie) && k < tie->link_count; k++) {
        int s = tie->links[k].after;
        rows[s].move = add_row(placing, &tie->stretches[s].move_price, -tie->limits.ramp_mw,
                               tie->limits.ramp_mw);
    }
    for (int s = 0; s < tie->stretch_count; s++) {
        const Stretch *stretch = &tie->stretches[s];
        add_flow(placing, stretch->first, stretch->length,
                 (Range){stretch->low_mw, stretch->high_mw});
        if (line_hold_is_relaxed(tie))
            relaxed_hold_enter_flow(placing->board, tie, stretch, &rows[s]);
        convex_add_entry(placing->convex, rows[s].move, rows[s].move != NO_ROW);
        convex_add_entry(placing->convex, rows[s + 1].move, -(rows[s + 1].move != NO_ROW));
    }
}

void line_add(const Board *board, LineState *tie, Closure closure)
{
    Placing placing = {board, tie, board->closing,
                       FIRMNESS * larger(board->areas[tie->line->from].base_stiffness,
                                         board->areas[tie->line->to].base_stiffness),
                       .first_split_row = convex_row_count(board->closing)};
    for (int t = 0; t < board->period_count; t++) {
        /* Rounding may have lifted the contracts just above a full line. */
        double contract_mw = smaller(tie->contract_mw[t], tie->low_mw[t]);
        add_row(&placing, &tie->spot_price[t], contract_mw, contract_mw);
        add_spot(&placing, t);
    }
    if (!is_carried(tie, closure)) {
        add_stretches(&placing);
        return;
    }
    good_add_rows(&tie->carriage, board->period_count, false, board->closing);
    for (int t = 0; t < board->period_count; t++) {
        add_flow(&placing, t, 1, (Range){-INFINITY, INFINITY});
        convex_add_entry(board->closing, tie->carriage.first_row + t, -1);
    }
}

void line_read(LineState *tie, Closure closure)
{
    for (int s = 0; !is_carried(tie, closure) && s < tie->stretch_count; s++)
        for (int t = 1; t < tie->stretches[s].length; t++)
            tie->flow_mw[tie->stretches[s].first + t] = tie->flow_mw[tie->stretches[s].first];
}

/* The rounds relax a hold, so the flow that they end with is near a mix of the plans that change
 * once in every hold. The nearest of all plans is there in case none of those keeps the limits. */
static void mix_line(const LineState *tie)
{
    Asset *asset = tie->asset;
    int periods = asset->period_count, hold = tie->limits.hold_periods, count = 0;
    for (int offset = 0; offset < hold || count == 0; offset++) {
        signed char forced[PERIODS_MAX] = {0};
        for (int t = hold + offset; t <= periods - hold; t += hold)
            forced[t] = 1;
        LineSchedule nearest;
        Schedule schedule = {0};
        if (isinf(line_nearest_schedule(
                asset->line_model,
                &(LineWish){tie->flow_mw, .forced = offset < hold ? forced : NULL}, &nearest)) &&
            offset < hold)
            continue;
        for (int t = 0; t < periods; t++) {
            schedule.plan[t] = t == 0 || nearest.changes[t];
            schedule.mw[t] = nearest.flow_mw[t];
        }
        asset_group(asset, &schedule)->count++;
        count++;
    }
    for (Group *group = asset->groups; group != NULL; group = group->next)
        group->count /= count;
}

void line_enter_closing(const Board *board, LineState *tie, Closure closure)
{
    for (int t = 0; t < board->period_count; t++)
        tie->spot_price[t] = line_spot_gain(board, tie, t);
    for (int s = 1; s < tie->stretch_count; s++) {
        Stretch *stretch = &tie->stretches[s];
        double rise_mw = tie->flow_mw[stretch->first] - tie->flow_mw[stretch->first - 1];
        stretch->rise_mw = larger(rise_mw, 0);
        stretch->fall_mw = larger(-rise_mw, 0);
    }
    if (!is_carried(tie, closure) || tie->asset->groups != NULL)
        return;
    for (int t = 0; t < board->period_count; t++)
        tie->carriage.own_price[t] = line_energy_gain(tie, t) + tie->spot_price[t];
    mix_line(tie);
}
