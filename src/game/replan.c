#include "game/replan.h"

#include <math.h>

#include "base/numbers.h"
#include "game/fleet.h"
#include "game/route.h"
#include "headroom.h"
#include "recommit.h"
#include "stack.h"

typedef struct {
    Board *board;
    Replanning how;
    Arena **arenas; /* one for each area, like the next two */
    Stack **stacks;
    double *savings;
    double **headroom; /* NULL where plans must fit the trade as it is */
} Replan;

typedef struct {
    const Replan *replan;
    const Route *route;
} LineMove;

/* What the line's spot trade gains, energy aside, if its flow changes by `change_mw`. */
static double spot_gain(const Board *board, const Route *route, int t, double change_mw)
{
    const Player *seller = &board->players[route->line->from];
    double best = route_spot_gain(board, route, t);
    double plain = -route_fine(board, route) - route_tariff(route);
    if (change_mw < 0) {
        double other_mw = smaller(-change_mw, route->other_mw[t]);
        return -plain * other_mw + best * (change_mw + other_mw);
    }
    double curtailed_mw = seller->area->renewables_mw[t] - seller->renewable_mw[t];
    double green_mw = smaller(change_mw, seller->kept_mw[t] + curtailed_mw);
    return best * green_mw + plain * (change_mw - green_mw);
}

static double flow_cost(const void *context, int t, double flow_mw)
{
    const LineMove *move = context;
    const Line *line = move->route->line;
    double change_mw = flow_mw - move->route->flow_mw[t];
    return stack_cost(move->replan->stacks[line->from], t, change_mw) +
           stack_cost(move->replan->stacks[line->to], t, -(1 - line->loss) * change_mw) -
           spot_gain(move->replan->board, move->route, t, change_mw);
}

static double replan_line(const Replan *replan, Route *route)
{
    const Board *board = replan->board;
    const Line *line = route->line;
    int periods = board->period_count;
    double flow_mw[PERIODS_MAX], saving = 0;
    LineMove move = {replan, route};
    for (int t = 0; t < periods; t++)
        saving += flow_cost(&move, t, route->flow_mw[t]);
    saving -= route_best_schedule(board, route, flow_cost, &move, flow_mw);
    for (int t = 0; t < periods; t++) {
        double change_mw = flow_mw[t] - route->flow_mw[t];
        stack_add_demand(replan->stacks[line->from], t, change_mw);
        stack_add_demand(replan->stacks[line->to], t, -(1 - line->loss) * change_mw);
    }
    route_hold_like(board, route, flow_mw);
    return larger(saving, 0);
}

static void stack_task(void *context, int area)
{
    Replan *replan = context;
    replan->arenas[area] = arena_new();
    replan->stacks[area] = stack_new(replan->arenas[area], replan->board,
                                     &replan->board->players[area], replan->headroom);
}

static void recommit_task(void *context, int area)
{
    Replan *replan = context;
    if (replan->how != REPLAN_LINES)
        replan->savings[area] = recommit_units(&replan->board->players[area], replan->stacks[area],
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
                     ARENA_ARRAY(arena, Stack *, market->area_count),
                     ARENA_ARRAY(arena, double, market->area_count),
                     how == REPLAN_UNITS ? headroom_shares(arena, board) : NULL};
    workers_run(board->solving->workers, market->area_count, stack_task, &replan);
    double saving = 0;
    for (int l = 0; l < market->line_count; l++)
        if (how != REPLAN_UNITS && board->routes[l].limits.hold_periods > 1)
            saving += replan_line(&replan, &board->routes[l]);
    workers_run(board->solving->workers, market->area_count, recommit_task, &replan);
    saving += sum_of(replan.savings, market->area_count);
    routes_tally(board);
    arena_free(arena);
    return saving * market->period_hours;
}

static void adopt_units(Player *player, Fleet *fleet, const UnitResult *units)
{
    for (Crew *crew = fleet->crews; crew != NULL; crew = crew->next)
        crew->count = 0;
    for (int u = 0; u < fleet->kind->count; u++)
        fleet_crew(player, fleet, units[u].on, units[u].mw)->count++;
    fleet_drop_empty(player, fleet);
}

void board_adopt(Board *board, const Result *result)
{
    for (int a = 0; a < board->market->area_count; a++) {
        Player *player = &board->players[a];
        for (Fleet *fleet = player->fleets; fleet < player->fleets + player->fleet_count; fleet++)
            adopt_units(player, fleet, &result->areas[a].units[fleet->kind->first_unit]);
    }
    for (int l = 0; l < board->market->line_count; l++)
        if (board->routes[l].limits.hold_periods > 1)
            route_hold_like(board, &board->routes[l], result->lines[l].flow_mw);
    routes_tally(board);
}
