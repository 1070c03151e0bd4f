#include "game/board.h"

#include <string.h>

#include "base/numbers.h"
#include "game/resources.h"
#include "model/series.h"
#include "opening.h"

static double *obliged_mw(const Board *board, const AreaState *state)
{
    const AreaAccount *account = state->account;
    double *mw = new_series(state->arena, board->market);
    bool obliged = false;
    for (int i = 0; i < account->outbound_count; i++)
        obliged |= sum_of(board->lines[account->outbound[i]].low_mw, board->period_count) > 0;
    for (int i = 0; obliged && i < account->outbound_count; i++)
        for (int t = 0; t < board->period_count; t++)
            mw[t] += board->lines[account->outbound[i]].high_mw[t];
    return mw;
}

static void open_area(void *context, int a)
{
    const Board *board = context;
    AreaState *state = &board->areas[a];
    state->obliged_mw = obliged_mw(board, state);
    state->size_mw = area_size_mw(board, state);
    /* An excess as large as the area moves its prices by the typical price. */
    state->base_stiffness = board->typical_price / state->size_mw;
    resources_open(board, state);
    for (int i = 0; i < state->account->inbound_count; i++)
        line_open_asset(board, &board->lines[state->account->inbound[i]]);
}

/* violation - sum of factor x flow >= - max_mw, as stiff as the stiffest area that it feeds. */
static Good open_corridor(const Board *board, const Corridor *corridor)
{
    double stiffness = board->typical_price / board->size_mw;
    for (int k = 0; k < corridor->term_count; k++) {
        const Line *line = board->lines[corridor->terms[k].line].line;
        stiffness = larger(stiffness, board->areas[line->to].base_stiffness);
    }
    Good room = good_new(board->arena, board->period_count, 0, stiffness);
    room.is_limit = true;
    for (int t = 0; t < board->period_count; t++)
        room.wanted_mw[t] = room.excess_mw[t] = -corridor->max_mw[t];
    return room;
}

static void list_line_effects(Board *board)
{
    const Market *market = board->market;
    for (LineState *tie = board->lines; tie < board->lines + market->line_count; tie++) {
        tie->effects = ARENA_ARRAY(board->arena, Effect, LINE_ENDS + market->corridor_count);
        tie->effects[tie->effect_count++] =
            (Effect){&board->areas[tie->line->from].goods[GOOD_ENERGY], -1};
        tie->effects[tie->effect_count++] =
            (Effect){&board->areas[tie->line->to].goods[GOOD_ENERGY], 1 - tie->line->loss};
    }
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        board->corridors[c] = open_corridor(board, corridor);
        for (int k = 0; k < corridor->term_count; k++) {
            LineState *tie = &board->lines[corridor->terms[k].line];
            tie->effects[tie->effect_count++] =
                (Effect){&board->corridors[c], -corridor->terms[k].factor};
        }
    }
}

/* Places the areas by their distance in lines from the first, and returns the last. Any that only a
 * corridor joins to it share the first place. */
static int place_areas_from(Board *board, int first)
{
    int *queue = ARENA_ARRAY(board->arena, int, board->market->area_count), count = 0;
    for (int a = 0; a < board->market->area_count; a++)
        board->areas[a].place = 0;
    queue[count++] = first;
    for (int next = 0; next < count; next++) {
        const AreaAccount *account = board->areas[queue[next]].account;
        for (int i = 0; i < account->inbound_count + account->outbound_count; i++) {
            int far = i < account->inbound_count
                          ? board->lines[account->inbound[i]].line->from
                          : board->lines[account->outbound[i - account->inbound_count]].line->to;
            if (far != first && board->areas[far].place == 0) {
                board->areas[far].place = count;
                queue[count++] = far;
            }
        }
    }
    return queue[count - 1];
}

static Convex **new_workspaces(Arena *arena, int count)
{
    Convex **workspaces = ARENA_ARRAY(arena, Convex *, count);
    for (int i = 0; i < count; i++)
        workspaces[i] = convex_new(arena_new_child(arena));
    return workspaces;
}

Board *board_new(const Market *market, const Solving *solving, Result *result,
                 const Result *kept_on)
{
    Arena *arena = arena_new();
    Board *board = ARENA_ARRAY(arena, Board, 1);
    *board = (Board){.arena = arena,
                     .market = market,
                     .solving = solving,
                     .result = result,
                     .kept_on = kept_on,
                     .period_count = market->period_count,
                     .areas = ARENA_ARRAY(arena, AreaState, market->area_count),
                     .lines = ARENA_ARRAY(arena, LineState, market->line_count),
                     .corridors = ARENA_ARRAY(arena, Good, market->corridor_count),
                     .corridor_excess_mw = new_series_list(arena, market, market->corridor_count),
                     .workspaces = new_workspaces(arena, workers_thread_count(solving->workers)),
                     .closing = convex_new(arena)};
    board->size_mw = market_size_mw(board);
    board->typical_price = market_typical_price(board);
    for (int l = 0; l < market->line_count; l++)
        board->lines[l] = line_open(board, &market->lines[l], &result->lines[l]);
    const AreaAccount *accounts = area_accounts(arena, market, result);
    for (int a = 0; a < market->area_count; a++)
        board->areas[a] = (AreaState){.area = &market->areas[a],
                                      .account = &accounts[a],
                                      .schedule = &result->areas[a],
                                      .arena = arena_new_child(arena)};
    board_each_area(board, open_area, board);
    for (int a = 0; a < market->area_count; a++)
        board->turnover += board->typical_price * board->areas[a].size_mw * board->period_count;
    /* From the far end of the network, fewer areas lie at each distance. */
    place_areas_from(board, place_areas_from(board, 0));
    list_line_effects(board);
    lines_tally(board);
    return board;
}

void board_free(Board *board)
{
    arena_free(board->arena);
}

Convex *board_workspace(const Board *board)
{
    return board->workspaces[workers_thread_number(board->solving->workers)];
}

const bool *board_all_areas(Arena *arena, const Board *board)
{
    int count = board->market->area_count;
    return memset(ARENA_ARRAY(arena, bool, count), true, count);
}

void board_each_area(const Board *board, WorkerTask *task, void *context)
{
    workers_run(board->solving->workers, board->market->area_count, task, context);
}

void board_write_units(const Board *board, Result *result)
{
    size_t periods = board->period_count;
    for (const AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++) {
        UnitResult *unit = result->areas[state - board->areas].units;
        for (const Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++) {
            for (const Group *group = kind->groups; group != NULL; group = group->next) {
                for (int i = 0; i < (int)group->count; i++, unit++) {
                    memcpy(unit->on, group->plan, periods * sizeof *unit->on);
                    memcpy(unit->mw, group->mw, periods * sizeof *unit->mw);
                }
            }
        }
    }
}
