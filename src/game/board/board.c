#include "game/board.h"

#include <math.h>

#include "base/numbers.h"
#include "game/moves.h"
#include "model/series.h"
#include "zones.h"

/* An excess as large as the area moves its prices by this many typical prices. */
static const double BASE_STIFFNESS = 1;

static double mean_of(const Board *board, const double *series)
{
    return sum_of(series, board->period_count) / board->period_count;
}

static double supply_mw(const Board *board, const Area *area)
{
    double mw = mean_of(board, area->renewables_mw);
    for (int u = 0; u < area->unit_count; u++)
        mw += area->units[u].max_mw;
    for (int s = 0; s < area->sell_count; s++)
        mw += mean_of(board, area->sell[s].mw);
    return mw;
}

static double demand_mw(const Board *board, const Area *area)
{
    double mw = mean_of(board, area->load_mw);
    for (int b = 0; b < area->buy_count; b++)
        mw += mean_of(board, area->buy[b].mw);
    return mw;
}

/* A unit or line far larger than this only says "no limit", and must not set any scale. */
static double market_size_mw(const Board *board)
{
    double load_mw = 0, wanted_mw = 0, offered_mw = 0;
    for (int a = 0; a < board->market->area_count; a++) {
        const Area *area = &board->market->areas[a];
        load_mw += mean_of(board, area->load_mw);
        wanted_mw += demand_mw(board, area);
        offered_mw += supply_mw(board, area);
    }
    return larger(larger(load_mw, smaller(wanted_mw, offered_mw)), 1);
}

/* The mean size of the offers' prices, weighted by their MW. */
static double typical_price(const Board *board)
{
    double weight_mw = 0, sum = 0;
    for (int a = 0; a < board->market->area_count; a++) {
        const Area *area = &board->market->areas[a];
        for (const Unit *unit = area->units; unit < area->units + area->unit_count; unit++) {
            double mw = smaller(unit->max_mw, board->size_mw);
            weight_mw += mw;
            sum += fabs(unit_hourly_cost(unit, mw));
        }
        for (const Offer *offer = area->sell; offer < area->sell + area->sell_count; offer++) {
            double mw = smaller(mean_of(board, offer->mw), board->size_mw);
            weight_mw += mw;
            sum += mw * fabs(mean_of(board, offer->price));
        }
    }
    /* Offers that are all free say nothing of the prices to come. */
    double least = larger(1, 0.002 * board->market->rules.lost_load_price);
    return weight_mw > 0 ? clamp(sum / weight_mw, least, 1e4 * least) : least;
}

/* About how much power the area handles. */
static double size_mw(const Board *board, const AreaState *state)
{
    const Area *area = state->area;
    double own_mw = smaller(demand_mw(board, area), board->size_mw);
    double through_mw = smaller(mean_of(board, state->inbound_mw), board->size_mw);
    double mw = larger(0.5 * (own_mw + smaller(supply_mw(board, area), own_mw + board->size_mw)),
                       0.25 * through_mw);
    return larger(mw, 1e-3 * board->size_mw);
}

static void add_series(const Board *board, double *sum, const double *series)
{
    for (int t = 0; t < board->period_count; t++)
        sum[t] += series[t];
}

static void measure_lines(const Board *board, AreaState *state)
{
    const AreaAccount *account = state->account;
    state->inbound_mw = new_series(state->arena, board->market);
    state->obliged_mw = new_series(state->arena, board->market);
    for (int i = 0; i < account->inbound_count; i++)
        add_series(board, state->inbound_mw, board->lines[account->inbound[i]].high_mw);
    bool obliged = false;
    for (int i = 0; i < account->outbound_count; i++)
        obliged |= mean_of(board, board->lines[account->outbound[i]].low_mw) > 0;
    for (int i = 0; obliged && i < account->outbound_count; i++)
        add_series(board, state->obliged_mw, board->lines[account->outbound[i]].high_mw);
}

static double *handled_mw(const Board *board, const AreaState *state)
{
    const Area *area = state->area;
    double units_mw = 1;
    for (int u = 0; u < area->unit_count; u++)
        units_mw += area->units[u].max_mw;
    double *mw = arena_filled(state->arena, board->period_count, units_mw);
    add_series(board, mw, area->load_mw);
    add_series(board, mw, area->renewables_mw);
    add_series(board, mw, state->inbound_mw);
    add_series(board, mw, state->obliged_mw);
    for (int s = 0; s < area->sell_count; s++)
        add_series(board, mw, area->sell[s].mw);
    for (int b = 0; b < area->buy_count; b++)
        add_series(board, mw, area->buy[b].mw);
    return mw;
}

static void bound_loading(const Board *board, const AreaState *state, const SecurityLimit *limit,
                          double *most_mw)
{
    double factor = fabs(limit->thermal) + fabs(limit->renewable) + fabs(limit->load);
    for (int u = 0; u < state->area->unit_count; u++)
        factor = larger(factor, fabs(limit->unit_factors[u]));
    for (int t = 0; t < board->period_count; t++)
        most_mw[t] = 2 * (factor + fabs(limit->import)) * state->handled_mw[t] +
                     fabs(limit->limit_mw[t]) + 1;
}

static Good new_good(const Board *board, const AreaState *state, double price)
{
    Arena *arena = state->arena;
    return (Good){
        .price = arena_filled(arena, board->period_count, price),
        .stiffness = arena_filled(arena, board->period_count, state->base_stiffness),
        .own_price = arena_filled(arena, board->period_count, price),
        .carried_mw = new_series(arena, board->market),
        .excess_mw = new_series(arena, board->market),
        .excess_sum_mw = new_series(arena, board->market),
        .moved_mw = new_series(arena, board->market),
    };
}

static void open_goods(const Board *board, AreaState *state)
{
    state->good_count = TRADED_GOODS + state->area->security_count;
    state->goods = ARENA_ARRAY(state->arena, Good, state->good_count);
    for (int g = 0; g < state->good_count; g++) {
        double price = g < TRADED_GOODS ? state->area->certificate_floor : 0;
        state->goods[g] = new_good(board, state, g == GOOD_ENERGY ? board->typical_price : price);
    }
}

static void seat_state(const Board *board, AreaState *state)
{
    const Area *area = state->area;
    Arena *arena = state->arena = arena_new();
    measure_lines(board, state);
    state->handled_mw = handled_mw(board, state);
    state->most_loading_mw = new_series_list(arena, board->market, area->security_count);
    for (int k = 0; k < area->security_count; k++)
        bound_loading(board, state, &area->security[k], state->most_loading_mw[k]);
    state->size_mw = size_mw(board, state);
    state->base_stiffness = BASE_STIFFNESS * board->typical_price / state->size_mw;
    open_goods(board, state);
    state->renewable_mw = new_series(arena, board->market);
    state->lost_load_mw = new_series(arena, board->market);
    state->spill_mw = new_series(arena, board->market);
    state->sell_mw = new_series_list(arena, board->market, area->sell_count);
    state->buy_mw = new_series_list(arena, board->market, area->buy_count);
    state->violation_mw = new_series_list(arena, board->market, area->security_count);
    state->kept_mw = new_series(arena, board->market);
    state->bought_mw = new_series(arena, board->market);
    state->surplus_mw = new_series(arena, board->market);
    state->quota_price = arena_filled(arena, board->period_count, area->certificate_floor);
    state->screened_price = new_series(arena, board->market);
    kinds_open(board, state);
}

static Workspace *new_workspaces(Arena *arena, int count)
{
    Workspace *workspaces = ARENA_ARRAY(arena, Workspace, count);
    for (int i = 0; i < count; i++) {
        workspaces[i].arena = arena_new();
        workspaces[i].convex = convex_new(workspaces[i].arena);
    }
    return workspaces;
}

Board *board_new(const Market *market, const Solving *solving, const Result *contracts)
{
    Arena *arena = arena_new();
    Board *board = ARENA_ARRAY(arena, Board, 1);
    *board = (Board){.arena = arena,
                     .market = market,
                     .solving = solving,
                     .period_count = market->period_count,
                     .areas = ARENA_ARRAY(arena, AreaState, market->area_count),
                     .lines = ARENA_ARRAY(arena, LineState, market->line_count),
                     .workspaces = new_workspaces(arena, workers_thread_count(solving->workers))};
    board->size_mw = market_size_mw(board);
    board->typical_price = typical_price(board);
    for (int l = 0; l < market->line_count; l++)
        board->lines[l] = line_state_new(board, &market->lines[l], contracts->lines[l].contract_mw);
    const AreaAccount *accounts = area_accounts(arena, market, contracts);
    for (int a = 0; a < market->area_count; a++) {
        board->areas[a] = (AreaState){.area = &market->areas[a], .account = &accounts[a]};
        seat_state(board, &board->areas[a]);
        board->turnover += board->typical_price * board->areas[a].size_mw * board->period_count;
    }
    board->zones = zones_new(arena, board);
    lines_tally(board);
    return board;
}

void board_free(Board *board)
{
    for (int a = 0; a < board->market->area_count; a++)
        arena_free(board->areas[a].arena);
    for (int i = 0; i < workers_thread_count(board->solving->workers); i++)
        arena_free(board->workspaces[i].arena);
    arena_free(board->arena);
}

Convex *board_workspace(const Board *board)
{
    return board->workspaces[workers_thread_number(board->solving->workers)].convex;
}

void board_each_area(Board *board, WorkerTask *task)
{
    workers_run(board->solving->workers, board->market->area_count, task, board);
}
