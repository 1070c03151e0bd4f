/* The areas, joined by lines and corridors. */
#include <math.h>

#include "game/position.h"
#include "game/resources.h"
#include "relaxed_hold.h"
#include "steps.h"

static int line_place(const Board *board, int line)
{
    return board->areas[board->market->lines[line].to].place;
}

static void add_corridor(const Board *board, Good *room)
{
    const Corridor *corridor = &board->market->corridors[room - board->corridors];
    if (corridor->term_count > 0)
        convex_set_place(board->closing, line_place(board, corridor->terms[0].line));
    good_add_rows(room, board->period_count, false, board->closing);
    for (int t = 0; t < board->period_count; t++) {
        convex_add_column(board->closing,
                          &(ColumnSpec){&board->corridor_excess_mw[room - board->corridors][t],
                                        .high_mw = INFINITY,
                                        .price = board->market->rules.violation_price});
        convex_add_entry(board->closing, room->first_row + t, 1);
    }
}

static void add_all_but_assets(Board *board, Closure closure)
{
    const Market *market = board->market;
    convex_clear(board->closing);
    for (AreaState *state = board->areas; state < board->areas + market->area_count; state++) {
        convex_set_place(board->closing, state->place);
        state->columns.first = convex_column_count(board->closing);
        resources_add(&(AreaProgramme){board, state, board->closing, false});
        state->columns.end = convex_column_count(board->closing);
    }
    for (int c = 0; c < market->corridor_count; c++)
        add_corridor(board, &board->corridors[c]);
    for (int l = 0; l < market->line_count; l++) {
        convex_set_place(board->closing, line_place(board, l));
        line_add(board, &board->lines[l], closure);
    }
    board->cost_column_count = convex_column_count(board->closing);
}

void market_add(Board *board, Closure closure)
{
    for (LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (line_hold_is_relaxed(tie))
            relaxed_hold_screen(board, tie);
    add_all_but_assets(board, closure);
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++) {
        convex_set_place(board->closing, state->place);
        for (Asset *asset = state->assets; asset < assets_end(state, closure); asset++)
            asset_add(asset, asset_mixes(asset, closure), board->closing);
    }
}

Board *board_copy(const Board *board, const Solving *solving, Result *result)
{
    Board *copy = board_new(board->market, solving, result, board->kept_on);
    Position *position = position_save(board);
    position_restore_plans(copy, position);
    position_free(position);
    add_all_but_assets(copy, board->closure);
    convex_copy_numbers(board->closing, copy->closing);
    copy->closing_step = board->closing_step;
    copy->closure = board->closure;
    return copy;
}

Board *board_copy_at(Board *board, const Position *position, const Solving *solving, Result *result)
{
    position_restore(board, position);
    add_all_but_assets(board, board->closure);
    return board_copy(board, solving, result);
}

void market_read(Board *board, Closure closure)
{
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *asset = state->assets; asset < assets_end(state, closure); asset++)
            asset_read(asset, asset_mixes(asset, closure));
    for (int l = 0; l < board->market->line_count; l++)
        line_read(&board->lines[l], closure);
}

double board_cost(const Board *board)
{
    double cost = convex_cost(board->closing, board->cost_column_count);
    for (const AreaState *state = board->areas; state < board->areas + board->market->area_count;
         state++)
        for (const Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            for (const Group *group = kind->groups; group != NULL; group = group->next)
                cost += group->count * group_cost(kind, group, group->mw);
    return cost * board->market->period_hours;
}

double board_balanced_cost(const Board *board)
{
    return board_cost(board) + convex_shortfall_worth(board->closing) * board->market->period_hours;
}

double board_last_resorts_cost(const Board *board)
{
    const Market *market = board->market;
    return market->period_hours * convex_cost_from_price(board->closing, board->cost_column_count,
                                                         market->rules.lost_load_price);
}
