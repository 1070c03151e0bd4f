/* The search for an area's plans: round the mix, let each unit improve, shortlist the plans that
 * could still be part of something cheaper, and anneal among those. */
#include "game/plans.h"

#include <math.h>
#include <string.h>

#include "shortlists.h"

/* Against what the first whole plans lose at the hull prices: hotter forgets them sooner. */
static const double FIRST_TEMPERATURE = 0.1;
static const double LATER_TEMPERATURE = 0.03;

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
}

static void look_task(void *context, int area)
{
    const Choosing *choosing = context;
    choosing->arenas[area] = arena_new();
    choosing->outlooks[area] = outlook_new(choosing->arenas[area], choosing->board,
                                           &choosing->board->areas[area], choosing->search.sheds);
}

static void choose_task(void *context, int area)
{
    const Choosing *choosing = context;
    PlanSearch search = choosing->search;
    if (!search.areas[area])
        return;
    Shortlist *list = &choosing->shortlists->areas[area];
    bool mixed = choosing->board->closure != CLOSE_WHOLE;
    Arena *arena = arena_new();
    AreaModel *model =
        model_new(arena, choosing->board, area, choosing->outlooks, search.neighbours);
    choosing->board->areas[area].plans_chosen = true;
    model_cushion(model, &list->cushions);
    double before = model_refresh(model);
    model_descend(model);
    if (mixed)
        shortlist_renew(model, list, search.effort);
    for (const Listed *listed = list->plans; listed < list->plans + list->count; listed++) {
        Candidate *candidate = model_candidate(model, &model->kinds[listed->kind], listed->plan);
        if (candidate != NULL)
            candidate->listed = true;
    }
    model_anneal(model, (mixed ? FIRST_TEMPERATURE : LATER_TEMPERATURE) * list->gap, search.effort,
                 search.seed);
    model_descend(model);
    choosing->savings[area] = larger(before - model_refresh(model), 0);
    for (const Kind *kind = model->kinds; (mixed || choosing->savings[area] > 1e-3 * list->gap) &&
                                          kind < model->kinds + model->state->kind_count;
         kind++)
        write_plans(model, kind);
    if (!mixed && choosing->savings[area] <= 1e-3 * list->gap)
        choosing->savings[area] = 0;
    arena_free(arena);
}

double board_choose_plans(Board *board, Shortlists *shortlists, PlanSearch search)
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

void board_reopen_plans(Board *board)
{
    for (int a = 0; a < board->market->area_count; a++)
        board->areas[a].plans_chosen = false;
    for (int l = 0; l < board->market->line_count; l++)
        line_relax_hold(board, &board->lines[l]);
}
