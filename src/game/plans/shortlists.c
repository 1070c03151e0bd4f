#include "shortlists.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For an area. A longer list holds more of the best plans, and gives each fewer tries. */
static const double LISTED_MAX = 300;

Shortlists *shortlists_new(const Board *board)
{
    Shortlists *shortlists = ARENA_ARRAY(board->arena, Shortlists, 1);
    shortlists->areas = ARENA_ARRAY(board->arena, Shortlist, board->market->area_count);
    return shortlists;
}

void shortlists_adopt(Shortlists *shortlists, const Board *board, const Shortlists *others)
{
    for (int a = 0; a < board->market->area_count; a++) {
        Shortlist *list = &shortlists->areas[a];
        *list = others->areas[a];
        list->room = list->long_count;
        list->plans = arena_copy(board->areas[a].arena, list->plans, list->room, sizeof(Listed));
    }
}

static void list_plan(const AreaModel *model, Shortlist *list, int kind, double loss,
                      const bool *plan)
{
    for (int i = list->count - 1; i >= 0 && list->plans[i].kind == kind; i--)
        if (memcmp(list->plans[i].plan, plan, model->period_count) == 0)
            return;
    ARENA_RESERVE(model->state->arena, list->plans, list->room, list->count + 1);
    Listed *listed = &list->plans[list->count++];
    *listed = (Listed){.kind = kind, .loss = loss};
    memcpy(listed->plan, plan, model->period_count);
}

/* The kind's best plan, and the best that does otherwise in each hour and beside each switch. */
static void list_kind(const AreaModel *model, Shortlist *list, int k)
{
    const Kind *kind = &model->kinds[k];
    const Asset *asset = kind->asset;
    signed char forced[PERIODS_MAX];
    UnitSchedule best, other;
    UnitOffered offered = {kind->quote.price,
                           asset->reserve != NULL ? kind->quote.reserve_price : NULL, NULL, forced};
    for (int t = 0; t < model->period_count; t++)
        forced[t] = asset->forced != NULL ? asset->forced[t] : (signed char)-1;
    double least = unit_best_response(asset->unit_model, &offered, &best);
    list_plan(model, list, k, 0, best.on);
    for (int t = 0, hour = (int)larger(1, 1 / asset->period_hours); t < model->period_count; t++) {
        bool at_switch = (t > 0 && best.on[t - 1] != best.on[t]) || t + 1 == model->period_count ||
                         best.on[t + 1] != best.on[t];
        if (forced[t] > 0 || (t % hour != 0 && !at_switch))
            continue;
        forced[t] = (signed char)!best.on[t];
        double loss =
            (unit_best_response(asset->unit_model, &offered, &other) - least) / asset->period_hours;
        forced[t] = -1;
        if (isfinite(loss))
            list_plan(model, list, k, loss, other.on);
    }
}

static int least_loss_first(const void *left, const void *right)
{
    const Listed *a = left, *b = right;
    if (a->loss != b->loss)
        return a->loss < b->loss ? -1 : 1;
    return a->kind != b->kind ? a->kind - b->kind : memcmp(a->plan, b->plan, sizeof a->plan);
}

/* No plan that loses more at the mix's prices than all of the present ones together can be part of
 * anything cheaper in this area. It may yet let another area save more, so it stays on the list. */
void shortlist_renew(AreaModel *model, Shortlist *list, double effort)
{
    list->gap = model_gap(model);
    list->count = 0;
    for (int k = 0; k < model->state->kind_count; k++)
        if (model->kinds[k].asset->has_choice)
            list_kind(model, list, k);
    if (list->count > 0)
        qsort(list->plans, list->count, sizeof *list->plans, least_loss_first);
    int bests = 0;
    while (bests < list->count && list->plans[bests].loss <= 0)
        bests++;
    list->long_count = list->count = (int)smaller(list->count, bests + LISTED_MAX * sqrt(effort));
    while (list->count > bests && list->plans[list->count - 1].loss > list->gap)
        list->count--;
}
