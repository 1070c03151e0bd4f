#include "game/position.h"

#include <math.h>
#include <string.h>

typedef struct {
    double count;
    bool *plan;
    double *mw, *ramp_price;
} SavedGroup;

typedef struct {
    bool decided;
    int group_count;
    SavedGroup *groups;
} SavedKind;

struct Position {
    Arena *arena;
    ConvexState *closing;
    SavedKind **kinds; /* for each area */
    LineState *lines;  /* with series of their own */
    int owner_count;
};

static SavedKind save_kind(Arena *arena, const Asset *kind)
{
    SavedKind saved = {.decided = kind->decided};
    size_t periods = kind->period_count;
    int room = 0;
    for (const Group *group = kind->groups; group != NULL; group = group->next)
        room++;
    saved.groups = ARENA_ARRAY(arena, SavedGroup, room);
    for (const Group *group = kind->groups; group != NULL; group = group->next)
        saved.groups[saved.group_count++] =
            (SavedGroup){group->count, arena_copy(arena, group->plan, periods, sizeof(bool)),
                         arena_copy(arena, group->mw, periods, sizeof(double)),
                         arena_copy(arena, group->ramp_price, periods, sizeof(double))};
    return saved;
}

void position_restore_kind(Board *board, const Position *position, int area, int kind)
{
    Asset *asset = &board->areas[area].assets[kind];
    const SavedKind *saved = &position->kinds[area][kind];
    size_t periods = board->period_count;
    for (Group *group = asset->groups; group != NULL; group = group->next)
        group->count = 0;
    asset_drop_idle(asset, 0);
    for (const SavedGroup *old = saved->groups; old < saved->groups + saved->group_count; old++) {
        Schedule schedule;
        memcpy(schedule.plan, old->plan, periods * sizeof *old->plan);
        memcpy(schedule.mw, old->mw, periods * sizeof *old->mw);
        Group *group = asset_add_group(asset, &schedule);
        group->count = old->count;
        memcpy(group->ramp_price, old->ramp_price, periods * sizeof *old->ramp_price);
    }
    asset->decided = saved->decided;
}

static void copy_line(const LineState *from, LineState *to, size_t periods)
{
    to->stretch_count = from->stretch_count;
    to->link_count = from->link_count;
    memcpy(to->stretches, from->stretches, from->stretch_count * sizeof *from->stretches);
    memcpy(to->links, from->links, from->link_count * sizeof *from->links);
    memcpy(to->closers, from->closers, periods * sizeof *from->closers);
    memcpy(to->cap_mw, from->cap_mw, periods * sizeof *from->cap_mw);
    memcpy(to->flow_mw, from->flow_mw, periods * sizeof *from->flow_mw);
    memcpy(to->green_mw, from->green_mw, periods * sizeof *from->green_mw);
    memcpy(to->other_mw, from->other_mw, periods * sizeof *from->other_mw);
}

static LineState save_line(Arena *arena, const LineState *tie, size_t periods)
{
    LineState saved = {.stretches = ARENA_ARRAY(arena, Stretch, tie->stretch_count),
                       .links = ARENA_ARRAY(arena, Link, tie->link_count),
                       .closers = ARENA_ARRAY(arena, unsigned, periods),
                       .cap_mw = ARENA_ARRAY(arena, double, periods),
                       .flow_mw = ARENA_ARRAY(arena, double, periods),
                       .green_mw = ARENA_ARRAY(arena, double, periods),
                       .other_mw = ARENA_ARRAY(arena, double, periods)};
    copy_line(tie, &saved, periods);
    return saved;
}

void position_restore_line(Board *board, const Position *position, int line)
{
    copy_line(&position->lines[line], &board->lines[line], board->period_count);
}

Position *position_save(const Board *board)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Position *position = ARENA_ARRAY(arena, Position, 1);
    *position = (Position){arena, convex_save(arena, board->closing),
                           ARENA_ARRAY(arena, SavedKind *, market->area_count),
                           ARENA_ARRAY(arena, LineState, market->line_count), 1};
    for (int a = 0; a < market->area_count; a++) {
        const AreaState *state = &board->areas[a];
        position->kinds[a] = ARENA_ARRAY(arena, SavedKind, state->kind_count);
        for (int k = 0; k < state->kind_count; k++)
            position->kinds[a][k] = save_kind(arena, &state->assets[k]);
    }
    for (int l = 0; l < market->line_count; l++)
        position->lines[l] = save_line(arena, &board->lines[l], board->period_count);
    return position;
}

void position_restore_plans(Board *board, const Position *position)
{
    for (int a = 0; a < board->market->area_count; a++)
        for (int k = 0; k < board->areas[a].kind_count; k++)
            position_restore_kind(board, position, a, k);
    for (int l = 0; l < board->market->line_count; l++)
        position_restore_line(board, position, l);
}

void position_restore(Board *board, const Position *position)
{
    convex_restore(position->closing);
    position_restore_plans(board, position);
}

static double running_mw(const Board *board, const Position *position, int area, int t)
{
    double mw = 0;
    for (int k = 0; k < board->areas[area].kind_count; k++) {
        const SavedKind *kind = &position->kinds[area][k];
        for (const SavedGroup *g = kind->groups; g < kind->groups + kind->group_count; g++)
            mw += g->count * g->plan[t] * board->areas[area].assets[k].size_mw;
    }
    return mw;
}

double position_distance_mw(const Board *board, const Position *one, const Position *other)
{
    double mw = 0;
    for (int a = 0; a < board->market->area_count; a++)
        for (int t = 0; t < board->period_count; t++)
            mw += fabs(running_mw(board, one, a, t) - running_mw(board, other, a, t));
    return mw;
}

Position *position_share(Position *position)
{
    position->owner_count++;
    return position;
}

void position_free(Position *position)
{
    if (position != NULL && --position->owner_count == 0)
        arena_free(position->arena);
}
