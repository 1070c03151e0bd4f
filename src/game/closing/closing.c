/* Areas and lines join in one programme, which is solved in steps from the game's outcome. It ends
 * when no row or price is missed, and no asset would rather do something that was left out. */
#include <math.h>
#include <string.h>

#include "course.h"

/* A mix that has lost a plan is far out of balance, and firm rows would throw prices about. */
static const double UNBALANCED_FIRMNESS = 0.2;
/* Against the scale: heeding smaller gains would take more steps, for digits that are not
 * published. */
static const double NEGLIGIBLE_PRICE = 1e-4;
/* Against the scale: a smaller flow may be only what is left of its steps' first errors. */
static const double NOTABLE_SHARE = 0.01;

/* In areas times periods. */
enum { SMALL_MARKET_MAX = 500 };

Scale board_scale(const Board *board)
{
    double mean_mw =
        board->turnover / board->typical_price / board->period_count / board->market->area_count;
    return (Scale){SCALE_SHARE * board->typical_price, SCALE_SHARE * mean_mw};
}

double asset_negligible_gain(const Board *board, const Asset *asset)
{
    return NEGLIGIBLE_PRICE * SCALE_SHARE * board->typical_price * asset->size_mw;
}

/* A long hold that is relaxed ties so many periods together that each pivot moves much of the
 * programme. In a large market any long hold does, and so do stores. */
static bool pivots_are_dear(const Board *board)
{
    bool is_large = board->market->area_count * board->period_count > SMALL_MARKET_MAX;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        if (tie->limits.hold_periods > SHORT_HOLD_MAX && (is_large || line_hold_is_relaxed(tie)))
            return true;
    for (int a = 0; is_large && a < board->market->area_count; a++)
        if (board->market->areas[a].storage_count > 0)
            return true;
    return false;
}

/* Damped steps come near where pivots are dear, and finish where they fail. */
static bool take_steps(Closing *closing)
{
    Board *board = closing->board;
    Arena *arena = arena_new();
    closing->reviews = ARENA_ARRAY(arena, Review, board->market->area_count);
    closing->first_work = board->work;
    board->closure = closing->closure;
    board->closed_exactly = false;
    bool damps_first = pivots_are_dear(board);
    ClosingEnd end = damps_first ? closing_damp(closing, true) : CLOSING_HANDED_OVER;
    if (end == CLOSING_HANDED_OVER)
        end = closing_pivot(closing, damps_first);
    if (end == CLOSING_HANDED_OVER)
        end = closing_damp(closing, false);
    arena_free(arena);
    return end == CLOSING_ENDED;
}

static double close_from_here(Closing closing)
{
    Board *board = closing.board;
    bool closed = take_steps(&closing);
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *asset = state->assets; asset < assets_end(state, closing.closure); asset++)
            asset_tidy_groups(asset, false);
    if (!closed)
        return INFINITY;
    bool is_cut_short =
        closing.closure == CLOSE_BRIEFLY || (closing.mark != NULL && !board->closed_exactly);
    return is_cut_short ? board_balanced_cost(board) : board_cost(board);
}

static void enter_closing(Board *board, Closure closure)
{
    for (int l = 0; l < board->market->line_count; l++)
        line_enter_closing(board, &board->lines[l], closure);
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (int t = 0; t < board->period_count; t++)
            state->sales.own_price[t] = state->goods[GOOD_CERTIFICATES_OUT].own_price[t];
    board->closing_step = first_damped_step(board);
}

double board_close(Board *board, Closure closure)
{
    if (closure == CLOSE_ROUGHLY)
        board_bar_loops(board, NOTABLE_SHARE * board_scale(board).mw);
    enter_closing(board, closure);
    return close_from_here((Closing){board, .closure = closure});
}

double board_close_against(Board *board, Mark mark)
{
    enter_closing(board, CLOSE_WHOLE);
    return close_from_here((Closing){board, CLOSE_WHOLE, .mark = &mark});
}

double board_close_further(Board *board)
{
    return close_from_here((Closing){board, .closure = CLOSE_RELAXED});
}

double board_close_until(Board *board, Suffices *suffices, void *context)
{
    enter_closing(board, CLOSE_RELAXED);
    board->closing_step.firmness = UNBALANCED_FIRMNESS;
    return close_from_here(
        (Closing){board, CLOSE_RELAXED, .suffices = suffices, .context = context});
}

static void put_all_ramps_in_play(Board *board)
{
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            for (Group *group = kind->groups; group != NULL; group = group->next)
                memcpy(group->ramp_in_play, group->ramps, board->period_count);
}

bool board_close_with_all_ramps(Board *board)
{
    put_all_ramps_in_play(board);
    return take_steps(&(Closing){board, CLOSE_WHOLE, .keep = true});
}

Probe *board_probe_begin(Board *board, double passes_max)
{
    Arena *arena = arena_new();
    Review *reviews = ARENA_ARRAY(arena, Review, board->market->area_count);
    enter_closing(board, CLOSE_WHOLE);
    put_all_ramps_in_play(board);
    Probe *probe =
        closing_probe(&(Closing){board, CLOSE_WHOLE, .keep = true, .reviews = reviews}, passes_max);
    arena_free(arena);
    return probe;
}
