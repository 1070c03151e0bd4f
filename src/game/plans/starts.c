/* No load may be shed to save a start. The areas' models see to that, but they can overlook a
 * sliver, which they hope that a neighbour will serve. */
#include <math.h>

#include "area_model.h"

/* One unit's new plan, which is on wherever its group's is. */
typedef struct {
    Asset *kind;
    Group *from;
    Schedule to;
    double added_cost; /* at the closing's prices */
} Start;

static bool market_sheds(const Board *board, int period)
{
    for (int a = 0; a < board->market->area_count; a++)
        if (area_sheds(&board->areas[a], period))
            return true;
    return false;
}

static void weigh_start(Asset *kind, Group *group, int period, Start *cheapest)
{
    signed char forced[PERIODS_MAX];
    for (int t = 0; t < kind->period_count; t++)
        forced[t] = group->plan[t] || t == period ? 1 : -1;
    Asset started = *kind;
    started.forced = forced;
    Quote quote;
    asset_quote(kind, &quote);
    Start start = {.kind = kind, .from = group};
    start.added_cost =
        asset_respond(&started, &quote, NULL, &start.to) - group_net_cost(kind, group, &quote);
    if (start.added_cost < cheapest->added_cost && start.to.mw[period] > 0)
        *cheapest = start;
}

static void weigh_area(const Board *board, const AreaState *state, int period, Start *cheapest)
{
    for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
        for (Group *group = kind->groups; group != NULL; group = group->next)
            if (!group->plan[period] && kind->steps[0].price < board->market->rules.lost_load_price)
                weigh_start(kind, group, period, cheapest);
}

bool board_start_for_load(Board *board)
{
    Start start = {.added_cost = INFINITY};
    for (int t = 0; t < board->period_count; t++) {
        if (!market_sheds(board, t))
            continue;
        for (int a = 0; a < board->market->area_count; a++)
            if (area_is_short(board, &board->areas[a], t))
                weigh_area(board, &board->areas[a], t, &start);
    }
    if (start.kind == NULL)
        return false;
    asset_move_member(start.kind, start.from, &start.to);
    return true;
}
