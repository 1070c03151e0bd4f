/* When held lines change. */
#include <math.h>
#include <string.h>

#include "game/closing.h"
#include "game/plans.h"
#include "model/series.h"

/* How fast the two areas' prices move against a change of flow, as a share of their base stiffness.
 * More keeps closer to the relaxed flow; less goes further after the prices. */
static const double CROWDING = 0.5;

/* Lines that fill a corridor together keep it full only if they change together. So each aims to
 * take up the room that the lines before it have left in a corridor. False if there is none. */
static bool aim_at_room(const Board *board, const LineState *tie, double *const *left_mw,
                        double *aim_mw)
{
    double least_price = convex_exact_price(board_scale(board));
    bool any = false;
    memcpy(aim_mw, tie->flow_mw, board->period_count * sizeof *aim_mw);
    for (const Effect *e = tie->effects + LINE_ENDS; e < tie->effects + tie->effect_count; e++) {
        const double *room_mw = left_mw[e->good - board->corridors];
        for (int t = 0; e->factor != 0 && t < board->period_count; t++) {
            if (e->good->own_price[t] > least_price && fabs(room_mw[t]) > board_notable_mw(board)) {
                aim_mw[t] -= room_mw[t] / e->factor;
                any = true;
            }
        }
    }
    return any;
}

static void choose_hold(const Board *board, LineState *tie, double *const *left_mw)
{
    double stiffness =
        board->areas[tie->line->from].base_stiffness + board->areas[tie->line->to].base_stiffness;
    double aim_mw[PERIODS_MAX], weights[PERIODS_MAX], costs[PERIODS_MAX];
    bool follows = aim_at_room(board, tie, left_mw, aim_mw);
    for (int t = 0; t < board->period_count; t++) {
        weights[t] = CROWDING * stiffness / 2;
        costs[t] = follows ? 0 : -line_energy_gain(tie, t) - line_spot_gain(board, tie, t);
    }
    LineSchedule nearest;
    if (isinf(line_nearest_schedule(tie->asset->line_model,
                                    &(LineWish){aim_mw, weights, costs, NULL}, &nearest)))
        return;
    for (const Effect *e = tie->effects + LINE_ENDS; e < tie->effects + tie->effect_count; e++)
        for (int t = 0; t < board->period_count; t++)
            left_mw[e->good - board->corridors][t] +=
                e->factor * (nearest.flow_mw[t] - tie->flow_mw[t]);
    line_hold_like(board, tie, nearest.flow_mw);
}

bool board_choose_holds(Board *board, const bool *again)
{
    Arena *arena = arena_new();
    double **left_mw = new_series_list(arena, board->market, board->market->corridor_count);
    bool any = false;
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++) {
        bool is_asked = again != NULL && (again[tie->line->from] || again[tie->line->to]);
        if (tie->asset != NULL && (is_asked || line_hold_is_relaxed(tie))) {
            choose_hold(board, tie, left_mw);
            any = true;
        }
    }
    lines_tally(board);
    arena_free(arena);
    return any;
}
