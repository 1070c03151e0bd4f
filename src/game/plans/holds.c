/* When held lines change. */
#include <math.h>

#include "game/plans.h"

/* How fast the two areas' prices move against a change of flow, as a share of their base stiffness.
 * More keeps closer to the relaxed flow; less goes further after the prices. */
static const double CROWDING = 0.5;

typedef struct {
    const Board *board;
    bool again;
} Holding;

static void choose_hold_task(void *context, int line)
{
    const Holding *holding = context;
    const Board *board = holding->board;
    LineState *tie = &board->lines[line];
    if (tie->asset == NULL || (!holding->again && !line_hold_is_relaxed(tie)))
        return;
    double stiffness =
        board->areas[tie->line->from].base_stiffness + board->areas[tie->line->to].base_stiffness;
    double weights[PERIODS_MAX], costs[PERIODS_MAX];
    for (int t = 0; t < board->period_count; t++) {
        weights[t] = CROWDING * stiffness / 2;
        costs[t] = -line_energy_gain(tie, t) - line_spot_gain(board, tie, t);
    }
    LineSchedule nearest;
    if (isfinite(line_nearest_schedule(tie->asset->line_model,
                                       &(LineWish){tie->flow_mw, weights, costs, NULL}, &nearest)))
        line_hold_like(board, tie, nearest.flow_mw);
}

bool board_choose_holds(Board *board, bool again)
{
    workers_run(board->solving->workers, board->market->line_count, choose_hold_task,
                &(Holding){board, again});
    bool any = false;
    for (int l = 0; l < board->market->line_count; l++)
        any |= board->lines[l].asset != NULL;
    lines_tally(board);
    return any;
}
