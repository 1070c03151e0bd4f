/* The cheapest way across a rest, start cost included, for a search that sweeps the day. Time is
 * counted in the sweep's own direction, so it serves a backward sweep too. */
#ifndef TGCD_COMMITMENT_RESTS_H
#define TGCD_COMMITMENT_RESTS_H

#include <math.h>
#include <string.h>

#include "unit_model.h"

/* A net cost, and the time or period that gives it. */
typedef struct {
    double cost;
    int at;
} Choice;

static inline Choice cheaper(Choice kept, Choice other)
{
    return other.cost < kept.cost ? other : kept;
}

typedef struct {
    const UnitModel *model;
    /* Rests that have lasted the minimum time. Costs rise along the list, as a longer rest never
     * makes a start cheaper. */
    int count;
    Choice begun[PERIODS_MAX + 1];
    /* For each start cost, the first rest that is short enough for it. */
    unsigned char first_within[PERIODS_MAX];
} Rests;

static inline void rests_clear(Rests *rests, const UnitModel *model)
{
    rests->model = model;
    rests->count = 0;
    memset(rests->first_within, 0, sizeof rests->first_within);
}

static inline void rests_add(Rests *rests, double cost, int time)
{
    if (cost == INFINITY)
        return;
    int place = rests->count;
    while (place > 0 && rests->begun[place - 1].cost >= cost)
        place--;
    rests->begun[place] = (Choice){cost, time};
    rests->count = place + 1;
    for (int k = 0; k + 1 < rests->model->start_cost_count; k++)
        rests->first_within[k] = rests->first_within[k] < place ? rests->first_within[k] : place;
}

/* The best rest to end at this time, which never goes back between calls. */
static inline Choice rests_best(Rests *rests, int time)
{
    if (rests->count == 0)
        return (Choice){INFINITY, 0};
    const StartCost *starts = rests->model->start_costs;
    int coldest = rests->model->start_cost_count - 1;
    Choice best = {rests->begun[0].cost + starts[coldest].cost, rests->begun[0].at};
    for (int k = 0; k < coldest; k++) {
        int i = rests->first_within[k];
        while (i < rests->count && time - rests->begun[i].at > starts[k].rest_periods)
            i++;
        rests->first_within[k] = i;
        if (i < rests->count)
            best =
                cheaper(best, (Choice){rests->begun[i].cost + starts[k].cost, rests->begun[i].at});
    }
    return best;
}

#endif
