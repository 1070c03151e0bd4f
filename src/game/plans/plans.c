/* The search for an area's plans: round the mix, let each unit improve, shortlist the plans that
 * could still be part of something cheaper, and anneal among those. */
#include "game/plans.h"

#include <math.h>
#include <string.h>

#include "shortlists.h"

/* Against what the first whole plans lose at the mix's prices: hotter forgets them sooner. */
static const double FIRST_TEMPERATURE = 0.1;
static const double LATER_TEMPERATURE = 0.03;

/* Against the gap: plans that lose more are left out. The model is rough, so this is generous. */
static const double LOSS_MAX = 2;
/* Another pass follows one that leaves no more than this of the gap. */
static const double WORTH_A_PASS = 0.6;
enum { PASSES_MAX = 5 };
/* Against the gap: a smaller saving is the model's rounding. */
static const double SAVING_MIN = 1e-3;

typedef struct {
    Board *board;
    Shortlists *shortlists;
    PlanSearch search;
    Arena **arenas;
    Outlook *outlooks;
    double *savings;
} Choosing;

static void write_plans(const AreaModel *model, const Kind *kind)
{
    for (Group *group = kind->asset->groups; group != NULL; group = group->next)
        group->count = 0;
    for (const Candidate *candidate = kind->candidates; candidate != NULL;
         candidate = candidate->next) {
        if (candidate->count == 0)
            continue;
        Schedule schedule;
        memcpy(schedule.plan, candidate->plan, model->period_count);
        memcpy(schedule.mw, candidate->mw, model->period_count * sizeof *schedule.mw);
        asset_group(kind->asset, &schedule)->count = candidate->count;
    }
    asset_drop_idle(kind->asset, 0);
    kind->asset->decided = true;
}

static void look_task(void *context, int area)
{
    const Choosing *choosing = context;
    choosing->arenas[area] = arena_new();
    choosing->outlooks[area] = outlook_new(choosing->arenas[area], choosing->board,
                                           &choosing->board->areas[area], choosing->search.sheds);
}

static void anneal_listed(AreaModel *model, const Shortlist *list, double temperature,
                          PlanSearch search)
{
    for (const Listed *listed = list->plans; listed < list->plans + list->count; listed++) {
        Kind *kind = &model->kinds[listed->kind];
        Candidate *candidate = listed->loss <= LOSS_MAX * list->gap
                                   ? model_candidate(model, kind, listed->plan)
                                   : NULL;
        if (candidate != NULL)
            candidate->listed_loss = listed->loss;
    }
    model_anneal(model, LOSS_MAX * list->gap, temperature * list->gap, search.effort, search.seed);
    model_descend(model);
}

/* Each pass is as hot, and looks as far, as the gap that the one before has left. */
static void search_from_mix(AreaModel *model, Shortlist *list, PlanSearch search)
{
    shortlist_renew(model, list, search.effort);
    for (int pass = 0; pass < PASSES_MAX; pass++) {
        double before = list->gap;
        anneal_listed(model, list, FIRST_TEMPERATURE, search);
        list->gap = model_gap(model);
        if (list->gap > WORTH_A_PASS * before)
            return;
    }
}

static void choose_task(void *context, int area)
{
    const Choosing *choosing = context;
    if (!choosing->search.areas[area])
        return;
    Shortlist *list = &choosing->shortlists->areas[area];
    bool mixed = choosing->board->closure != CLOSE_WHOLE;
    Arena *arena = arena_new();
    AreaModel *model =
        model_new(arena, choosing->board, area, choosing->outlooks, choosing->search.hopes);
    model_cushion(model, &list->cushions);
    double before = model_refresh(model);
    model_descend(model);
    if (mixed)
        search_from_mix(model, list, choosing->search);
    else
        anneal_listed(model, list, LATER_TEMPERATURE, choosing->search);
    double saving = before - model_refresh(model);
    if (mixed || saving > SAVING_MIN * list->gap) {
        choosing->savings[area] = saving;
        for (const Kind *kind = model->kinds; kind < model->kinds + model->state->kind_count;
             kind++)
            write_plans(model, kind);
    }
    arena_free(arena);
}

double areas_choose_plans(Board *board, Shortlists *shortlists, PlanSearch search)
{
    Arena *arena = arena_new();
    int count = board->market->area_count;
    Choosing choosing = {board,
                         shortlists,
                         search,
                         ARENA_ARRAY(arena, Arena *, count),
                         ARENA_ARRAY(arena, Outlook, count),
                         ARENA_ARRAY(arena, double, count)};
    board_each_area(board, look_task, &choosing);
    board_each_area(board, choose_task, &choosing);
    double saving = sum_of(choosing.savings, count) * board->market->period_hours;
    for (int a = 0; a < count; a++)
        arena_free(choosing.arenas[a]);
    arena_free(arena);
    return saving;
}

static void adopt_units(Asset *kind, const UnitResult *units)
{
    for (Group *group = kind->groups; group != NULL; group = group->next)
        group->count = 0;
    for (const UnitResult *unit = units; unit < units + kind->count; unit++) {
        Schedule schedule;
        memcpy(schedule.plan, unit->on, kind->period_count);
        memcpy(schedule.mw, unit->mw, kind->period_count * sizeof *schedule.mw);
        asset_group(kind, &schedule)->count++;
    }
    asset_drop_idle(kind, 0);
    kind->decided = true;
}

void board_adopt(Board *board, const Result *result)
{
    for (int a = 0; a < board->market->area_count; a++) {
        AreaState *state = &board->areas[a];
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            adopt_units(kind, &result->areas[a].units[kind->first_unit]);
    }
    for (int l = 0; l < board->market->line_count; l++)
        line_hold_like(board, &board->lines[l], result->lines[l].flow_mw);
}
