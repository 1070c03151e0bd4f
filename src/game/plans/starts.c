/* No load may be shed to save a start. The areas' models see to that, but they can overlook a
 * sliver, which they hope that a neighbour will serve. */
#include <math.h>

#include "area_model.h"

/* Less is rounding. */
static const double MORE_MW = 1e-6;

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

/* Weighs being on in period `added` as well, if that lets the unit give more in `period`. */
static void weigh_start(Asset *kind, Group *group, int period, int added, Start *cheapest)
{
    if (added < 0 || added >= kind->period_count)
        return;
    signed char forced[PERIODS_MAX];
    for (int t = 0; t < kind->period_count; t++)
        forced[t] = group->plan[t] || t == added ? 1 : -1;
    Asset started = *kind;
    started.forced = forced;
    Quote quote;
    asset_quote(kind, &quote);
    Start start = {.kind = kind, .from = group};
    start.added_cost =
        asset_respond(&started, &quote, NULL, &start.to) - group_net_cost(kind, group, &quote);
    if (start.added_cost < cheapest->added_cost &&
        start.to.mw[period] > group->high_mw[period] + MORE_MW)
        *cheapest = start;
}

/* A unit that runs may still be held back by its ramp from a start, or towards a stop. */
static void weigh_group(Asset *kind, Group *group, int period, Start *cheapest)
{
    int before = period, after = period;
    while (before >= 0 && group->plan[before])
        before--;
    while (after < kind->period_count && group->plan[after])
        after++;
    weigh_start(kind, group, period, before, cheapest);
    if (after != before)
        weigh_start(kind, group, period, after, cheapest);
}

static void weigh_area(const Board *board, const AreaState *state, int period, Start *cheapest)
{
    for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
        for (Group *group = kind->groups; group != NULL; group = group->next)
            if (group->high_mw[period] < kind->available_mw[period] &&
                kind->steps[0].price < board->market->rules.lost_load_price)
                weigh_group(kind, group, period, cheapest);
}

typedef bool AreaTest(const Board *board, const AreaState *state, int period);

/* Among the areas that pass the test while load is shed. Its kind is NULL if there is none. */
static Start cheapest_start(const Board *board, AreaTest *may_help)
{
    Start start = {.added_cost = INFINITY};
    for (int t = 0; t < board->period_count; t++) {
        if (!market_sheds(board, t))
            continue;
        for (int a = 0; a < board->market->area_count; a++)
            if (may_help(board, &board->areas[a], t))
                weigh_area(board, &board->areas[a], t, &start);
    }
    return start;
}

/* A held line passes on only part of the price of lost load, so any dear area may be the cause. */
bool board_may_shed_for_a_start(const Board *board)
{
    return cheapest_start(board, area_is_dear).kind != NULL;
}

bool board_start_for_load(Board *board)
{
    Start start = cheapest_start(board, area_is_short);
    if (start.kind == NULL)
        return false;
    asset_move_member(start.kind, start.from, &start.to);
    return true;
}
