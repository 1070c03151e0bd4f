#include "outcome.h"

#include <math.h>

#include "game/plans.h"

static const double SHED_MWH = 1e-4;

const Outcome NO_OUTCOME = {.shed_mwh = INFINITY, .last_resorts_cost = INFINITY, .cost = INFINITY};

Outcome outcome_close(Board *board, Outcome rival, double bound)
{
    Mark mark = {rival.cost, outcome_sheds(rival) ? rival.last_resorts_cost : -INFINITY, bound};
    Outcome outcome = {.cost = board_close_against(board, mark)};
    if (isinf(outcome.cost))
        return NO_OUTCOME;
    outcome.last_resorts_cost = board_last_resorts_cost(board);
    for (int a = 0; a < board->market->area_count; a++)
        outcome.shed_mwh += sum_of(board->areas[a].schedule->lost_load_mw, board->period_count) *
                            board->market->period_hours;
    outcome.sheds_for_a_start = outcome_sheds(outcome) && board_may_shed_for_a_start(board);
    return outcome;
}

void outcome_keep(Outcome *kept, Outcome outcome)
{
    position_free(kept->position);
    *kept = outcome;
    kept->position = position_share(outcome.position);
}

bool outcome_sheds(Outcome outcome)
{
    return isfinite(outcome.cost) && outcome.shed_mwh > SHED_MWH;
}

/* Load is not spared by serving it through a dearer last resort, such as a broken limit. */
static bool spares_load(Outcome one, Outcome other)
{
    return (other.sheds_for_a_start || !outcome_sheds(one)) &&
           other.shed_mwh - one.shed_mwh > SHED_MWH + 1e-6 * one.shed_mwh &&
           one.last_resorts_cost < other.last_resorts_cost;
}

bool outcome_is_better(Outcome outcome, Outcome than)
{
    return spares_load(outcome, than) || (outcome.cost < than.cost && !spares_load(than, outcome));
}

Outcome outcome_better_of(Outcome first, Outcome second)
{
    bool takes_second = outcome_is_better(second, first);
    position_free(takes_second ? first.position : second.position);
    return takes_second ? second : first;
}
