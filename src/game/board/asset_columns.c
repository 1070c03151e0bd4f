/* An asset in a programme. A group's output is its from_mw, plus a column for each piece of a cost
 * step that is in play.
 *
 * Reserve needs no column. It falls with this period's output, and rises with the last period's
 * for as long as the ramp, and not the unit's reach, is what limits it.
 *
 * Where groups mix, a group's size is a column too, which moves members between the groups' present
 * schedules. Sizes and outputs multiply, so this is exact only as steps come to rest; in return it
 * needs no row to tie each piece to its group's size. */
#include <math.h>

#include "game/asset.h"

enum { NO_ROW = -1 };
static const double EDGE_MW = 1e-9;
/* Pieces are many and narrow: freer ones take fewer steps, but cut each Newton iteration short. */
static const double PIECE_FREEDOM = 0.3;

static int add_ramp_row(const Asset *asset, Group *group, int t, Convex *convex)
{
    if (t == asset->period_count || !group->ramp_in_play[t])
        return NO_ROW;
    double *price = &group->ramp_price[t], rise_mw = group->from_mw[t] - group->from_mw[t - 1];
    bool may_bind = group->to_mw[t] - group->from_mw[t - 1] > asset->up_mw + EDGE_MW ||
                    group->to_mw[t - 1] - group->from_mw[t] > asset->down_mw[t] + EDGE_MW;
    if (!may_bind && *price == 0)
        return NO_ROW;
    return convex_add_row(convex,
                          &(RowSpec){price, -group->count * (asset->down_mw[t] + rise_mw),
                                     group->count * (asset->up_mw - rise_mw), *price,
                                     .stiffness = asset->stiffness / larger(group->count, 1)});
}

static void add_piece(const Asset *asset, Group *group, int t, const CostStep *step, Range piece,
                      Convex *convex)
{
    double count = group->count, step_from_mw = step > asset->steps ? step[-1].to_mw : 0;
    ColumnSpec spec = {.mw = &group->above_mw[t],
                       .from_mw = count * (piece.low - group->from_mw[t]),
                       .high_mw = count * (piece.high - piece.low),
                       .price = step->price * group->length[t],
                       .freedom = 1.0 / group->length[t]};
    if (asset->available_mw != NULL) {
        spec.rank = RANK_FIRST;
        spec.taken_mw = count * (piece.low - step_from_mw);
        spec.offered_mw = count * (smaller(step->to_mw, asset->available_mw[t]) - step_from_mw);
        /* A sliver of a step answers to its price as the whole step would. */
        spec.freedom = PIECE_FREEDOM *
                       larger(1, smaller(spec.offered_mw, count * asset->size_mw) / spec.high_mw);
    }
    convex_add_column(convex, &spec);
    for (const Effect *e = asset->effects; e < asset->effects + asset->effect_count; e++)
        for (int k = t; k < t + group->length[t]; k++)
            convex_add_entry(convex, e->good->first_row + k, e->factor);
}

static void add_pieces(const Asset *asset, Group *group, int t, int ramp_in, int ramp_out,
                       Convex *convex)
{
    bool feeds_reserve =
        asset->reserve != NULL && t + 1 < asset->period_count && group->ramps[t + 1];
    double feeding_mw = feeds_reserve ? group->reach_mw[t + 1] - asset->up_mw : 0;
    const CostStep *step = asset->steps, *last = &asset->steps[asset->step_count - 1];
    for (Range piece = {.high = group->from_mw[t]}; piece.high < group->to_mw[t] - EDGE_MW;) {
        piece.low = piece.high;
        while (step < last && step->to_mw <= piece.low + EDGE_MW)
            step++;
        bool feeds = piece.low < feeding_mw - EDGE_MW;
        piece.high = smaller(step < last ? step->to_mw : INFINITY, group->to_mw[t]);
        piece.high = feeds ? smaller(piece.high, feeding_mw) : piece.high;
        add_piece(asset, group, t, step, piece, convex);
        convex_add_entry(convex, ramp_in, ramp_in != NO_ROW);
        convex_add_entry(convex, ramp_out, -(ramp_out != NO_ROW));
        if (asset->reserve != NULL) {
            convex_add_entry(convex, asset->reserve->first_row + t, -1);
            convex_add_entry(convex, asset->reserve->first_row + t + 1, feeds);
        }
    }
}

static void add_constants(const Asset *asset, const Group *group, const double *mw, double count,
                          Convex *convex)
{
    for (const Effect *e = asset->effects; e < asset->effects + asset->effect_count; e++)
        convex_add_constants(convex, e->good->first_row, asset->period_count, e->factor * count,
                             mw);
    for (int t = 0; asset->reserve != NULL && t < asset->period_count; t++)
        convex_add_constant(convex, asset->reserve->first_row + t,
                            count * group_reserve_mw(asset, group, mw, t));
}

static bool is_flexible(const Group *group, bool mix)
{
    return !mix || group->count >= FLEXIBLE_COUNT_MIN;
}

static void add_outputs(const Asset *asset, Group *group, Convex *convex)
{
    add_constants(asset, group, group->from_mw, group->count, convex);
    for (int t = 0, ramp_in = NO_ROW; t < asset->period_count; t += group->length[t]) {
        int ramp_out = add_ramp_row(asset, group, t + group->length[t], convex);
        bool in_play = group->to_mw[t] > group->from_mw[t] + EDGE_MW;
        group->above_mw[t] = in_play ? group->count * (group->mw[t] - group->from_mw[t]) : 0;
        if (in_play)
            add_pieces(asset, group, t, ramp_in, ramp_out, convex);
        ramp_in = ramp_out;
    }
}

/* What the group gains, in MW of members, comes out of the `usual` group; so it enters only the
 * periods in which the two differ. */
static void add_size(const Asset *asset, Group *group, const Group *usual, int usual_row,
                     Convex *convex)
{
    double members_a_mw = 1 / asset->size_mw, more_mw[PERIODS_MAX], squares = 0;
    for (int t = 0; t < asset->period_count; t++) {
        more_mw[t] = fabs(group->mw[t] - usual->mw[t]) > EDGE_MW
                         ? (group->mw[t] - usual->mw[t]) * members_a_mw
                         : 0;
        squares += more_mw[t] * more_mw[t];
    }
    double dearer = group_cost(asset, group, group->mw) - group_cost(asset, usual, usual->mw);
    group->gained_mw = 0;
    convex_add_column(convex,
                      &(ColumnSpec){&group->gained_mw, 0, -group->count * asset->size_mw,
                                    (2 * asset->count - group->count) * asset->size_mw,
                                    dearer * members_a_mw, .freedom = 1 / larger(squares, 0.1)});
    convex_add_entry(convex, usual_row, -1);
    for (int t = 0; t < asset->period_count; t++) {
        for (const Effect *e = asset->effects; e < asset->effects + asset->effect_count; e++)
            convex_add_entry(convex, e->good->first_row + t, e->factor * more_mw[t]);
        if (asset->reserve == NULL)
            continue;
        double held_mw = group_reserve_mw(asset, group, group->mw, t) -
                         group_reserve_mw(asset, usual, usual->mw, t);
        convex_add_entry(convex, asset->reserve->first_row + t,
                         fabs(held_mw) > EDGE_MW ? held_mw * members_a_mw : 0);
    }
}

static void add_sizes(Asset *asset, Convex *convex)
{
    Group *usual = asset_largest_group(asset);
    usual->gained_mw = 0;
    int usual_row =
        convex_add_row(convex, &(RowSpec){.low_mw = -usual->count * asset->size_mw,
                                          .high_mw = asset->count * asset->size_mw,
                                          .stiffness = asset->period_count * asset->stiffness});
    for (Group *group = asset->groups; group != NULL; group = group->next)
        if (group != usual)
            add_size(asset, group, usual, usual_row, convex);
}

void asset_add(Asset *asset, bool mix, Convex *convex)
{
    bool resizes = mix && asset->groups->next != NULL;
    for (Group *group = asset->groups; group != NULL; group = group->next) {
        if (is_flexible(group, mix))
            add_outputs(asset, group, convex);
        else
            add_constants(asset, group, group->mw, group->count, convex);
    }
    if (resizes)
        add_sizes(asset, convex);
}

/* Members that join share the move of the outputs; those that leave take theirs with them. */
static void read_outputs(const Asset *asset, Group *group, double new_count)
{
    double per_member = 1 / group->count,
           share = smaller(1, group->count / larger(new_count, EDGE_MW));
    for (int t = 0; t < asset->period_count; t++) {
        if (group->length[t] == 0) {
            group->mw[t] = group->mw[t - 1];
        } else if (group->to_mw[t] > group->from_mw[t]) {
            double mw =
                smaller(group->from_mw[t] + group->above_mw[t] * per_member, group->to_mw[t]);
            group->mw[t] = share < 1 ? group->mw[t] + share * (mw - group->mw[t]) : mw;
        }
    }
}

void asset_read(Asset *asset, bool mix)
{
    bool resizes = mix && asset->groups->next != NULL;
    Group *usual = asset_largest_group(asset);
    for (const Group *group = asset->groups; resizes && group != NULL; group = group->next)
        usual->gained_mw -= group != usual ? group->gained_mw : 0;
    double total = 0;
    for (Group *group = asset->groups; group != NULL; group = group->next) {
        double count = group->count + (resizes ? group->gained_mw / asset->size_mw : 0);
        if (is_flexible(group, mix))
            read_outputs(asset, group, count);
        total += group->count = count > 1e-12 ? count : 0;
    }
    for (Group *group = asset->groups; resizes && group != NULL; group = group->next)
        group->count *= asset->count / total;
}
