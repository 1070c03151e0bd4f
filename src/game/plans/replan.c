#include "game/plans.h"

#include <math.h>

#include "base/numbers.h"
#include "game/moves.h"
#include "headroom.h"
#include "merit_order.h"
#include "recommit.h"

typedef struct {
    Board *board;
    Replanning how;
    Arena **arenas; /* one for each area, like the next two */
    MeritOrder **merits;
    double *savings;
    double **headroom; /* NULL where plans must fit the trade as it is */
} Replan;

typedef struct {
    const Replan *replan;
    const LineState *tie;
} LineMove;

/* What the line's spot trade gains, energy aside, if its flow changes by `change_mw`. */
static double spot_gain(const Board *board, const LineState *tie, int t, double change_mw)
{
    const AreaState *seller = &board->areas[tie->line->from];
    double best = line_state_spot_gain(board, tie, t);
    double plain = -line_state_fine(board, tie) - line_state_tariff(tie);
    if (change_mw < 0) {
        double other_mw = smaller(-change_mw, tie->other_mw[t]);
        return -plain * other_mw + best * (change_mw + other_mw);
    }
    double curtailed_mw = seller->area->renewables_mw[t] - seller->renewable_mw[t];
    double green_mw = smaller(change_mw, seller->kept_mw[t] + curtailed_mw);
    return best * green_mw + plain * (change_mw - green_mw);
}

static double flow_cost(const void *context, int t, double flow_mw)
{
    const LineMove *move = context;
    const Line *line = move->tie->line;
    double change_mw = flow_mw - move->tie->flow_mw[t];
    return merit_cost(move->replan->merits[line->from], t, change_mw) +
           merit_cost(move->replan->merits[line->to], t, -(1 - line->loss) * change_mw) -
           spot_gain(move->replan->board, move->tie, t, change_mw);
}

static double replan_line(const Replan *replan, LineState *tie)
{
    const Board *board = replan->board;
    const Line *line = tie->line;
    int periods = board->period_count;
    double flow_mw[PERIODS_MAX], saving = 0;
    LineMove move = {replan, tie};
    for (int t = 0; t < periods; t++)
        saving += flow_cost(&move, t, tie->flow_mw[t]);
    saving -= line_state_best_schedule(board, tie, flow_cost, &move, flow_mw);
    for (int t = 0; t < periods; t++) {
        double change_mw = flow_mw[t] - tie->flow_mw[t];
        merit_add_demand(replan->merits[line->from], t, change_mw);
        merit_add_demand(replan->merits[line->to], t, -(1 - line->loss) * change_mw);
    }
    line_state_hold_like(board, tie, flow_mw);
    return larger(saving, 0);
}

static void merit_task(void *context, int area)
{
    Replan *replan = context;
    replan->arenas[area] = arena_new();
    replan->merits[area] = merit_new(replan->arenas[area], replan->board,
                                     &replan->board->areas[area], replan->headroom);
}

static void recommit_task(void *context, int area)
{
    Replan *replan = context;
    if (replan->how != REPLAN_LINES)
        replan->savings[area] = recommit_units(&replan->board->areas[area], replan->merits[area],
                                               replan->how == REPLAN_ALL);
    arena_free(replan->arenas[area]);
}

double board_replan(Board *board, Replanning how)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Replan replan = {board,
                     how,
                     ARENA_ARRAY(arena, Arena *, market->area_count),
                     ARENA_ARRAY(arena, MeritOrder *, market->area_count),
                     ARENA_ARRAY(arena, double, market->area_count),
                     how == REPLAN_UNITS ? headroom_shares(arena, board) : NULL};
    workers_run(board->solving->workers, market->area_count, merit_task, &replan);
    double saving = 0;
    for (int l = 0; l < market->line_count; l++)
        if (how != REPLAN_UNITS && board->lines[l].limits.hold_periods > 1)
            saving += replan_line(&replan, &board->lines[l]);
    workers_run(board->solving->workers, market->area_count, recommit_task, &replan);
    saving += sum_of(replan.savings, market->area_count);
    lines_tally(board);
    arena_free(arena);
    return saving * market->period_hours;
}

static void adopt_units(AreaState *state, AlikeUnits *alike, const UnitResult *units)
{
    for (UnitGroup *group = alike->groups; group != NULL; group = group->next)
        group->count = 0;
    for (int u = 0; u < alike->kind->count; u++)
        alike_group(state, alike, units[u].on, units[u].mw)->count++;
    alike_drop_empty(state, alike);
}

void board_adopt(Board *board, const Result *result)
{
    for (int a = 0; a < board->market->area_count; a++) {
        AreaState *state = &board->areas[a];
        for (AlikeUnits *alike = state->kinds; alike < state->kinds + state->alike_count; alike++)
            adopt_units(state, alike, &result->areas[a].units[alike->kind->first_unit]);
    }
    for (int l = 0; l < board->market->line_count; l++)
        if (board->lines[l].limits.hold_periods > 1)
            line_state_hold_like(board, &board->lines[l], result->lines[l].flow_mw);
    lines_tally(board);
}
