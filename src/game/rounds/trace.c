/* The game's report: its imbalance, and a trace that thins itself as it grows. */
#include <math.h>

#include "base/numbers.h"
#include "game/rounds.h"

enum { TRACE_MAX = 64 };
static const double IMBALANCE_SHARE_MAX = 1e-3, IMBALANCE_MAX_MWH = 1;

static double imbalance_mwh(const Board *board)
{
    double mw = 0;
    for (int a = 0; a < board->market->area_count; a++)
        for (int g = 0; g < TRADED_GOODS; g++)
            for (int t = 0; t < board->period_count; t++)
                mw += fabs(board->areas[a].goods[g].excess_mw[t]);
    return mw * board->market->period_hours;
}

static double traded_mwh(const Board *board)
{
    double mw = 0;
    for (int l = 0; l < board->market->line_count; l++)
        mw += sum_of(board->lines[l].green_mw, board->period_count) +
              sum_of(board->lines[l].other_mw, board->period_count);
    return mw * board->market->period_hours;
}

static GameRound copy_round(Arena *arena, const Market *market, const GameRound *from)
{
    size_t size = sizeof(double);
    return (GameRound){from->round,
                       from->imbalance_mwh,
                       arena_copy(arena, from->energy_price, market->area_count, size),
                       arena_copy(arena, from->certificate_price, market->area_count, size),
                       arena_copy(arena, from->green_share, market->line_count, size),
                       arena_copy(arena, from->other_share, market->line_count, size)};
}

static void take_snapshot(const Board *board, GameRound *round)
{
    int periods = board->period_count;
    round->round = board->round;
    round->imbalance_mwh = board->report.imbalance_mwh;
    for (int a = 0; a < board->market->area_count; a++) {
        const AreaState *state = &board->areas[a];
        const double *certificates = state->goods[GOOD_CERTIFICATES_OUT].price;
        round->energy_price[a] = sum_of(state->goods[GOOD_ENERGY].price, periods) / periods;
        round->certificate_price[a] =
            state->account->outbound_count > 0 ? sum_of(certificates, periods) / periods : 0;
    }
    for (int l = 0; l < board->market->line_count; l++) {
        const LineState *tie = &board->lines[l];
        double room_mw = sum_of(tie->line->max_mw, periods) - sum_of(tie->contract_mw, periods);
        round->green_share[l] = room_mw > 0 ? sum_of(tie->green_mw, periods) / room_mw : 0;
        round->other_share[l] = room_mw > 0 ? sum_of(tie->other_mw, periods) / room_mw : 0;
    }
}

static void open_trace(Board *board)
{
    Arena *arena = board->arena;
    const Market *market = board->market;
    board->trace_stride = 1;
    board->report.trace = ARENA_ARRAY(arena, GameRound, TRACE_MAX);
    for (int i = 0; i < TRACE_MAX; i++)
        board->report.trace[i] =
            (GameRound){.energy_price = ARENA_ARRAY(arena, double, market->area_count),
                        .certificate_price = ARENA_ARRAY(arena, double, market->area_count),
                        .green_share = ARENA_ARRAY(arena, double, market->line_count),
                        .other_share = ARENA_ARRAY(arena, double, market->line_count)};
}

/* Keeps every other entry; swapping hands the others' memory on to later rounds. */
static void thin_trace(Board *board)
{
    GameRound *trace = board->report.trace;
    for (int kept = 1, from = 2; from < TRACE_MAX; kept++, from += 2) {
        GameRound spare = trace[kept];
        trace[kept] = trace[from];
        trace[from] = spare;
    }
    board->report.trace_count = TRACE_MAX / 2;
    board->trace_stride *= 2;
}

void rounds_record(Board *board)
{
    GameReport *report = &board->report;
    if (report->trace == NULL)
        open_trace(board);
    report->rounds = board->round;
    report->imbalance_mwh = imbalance_mwh(board);
    report->traded_mwh = traded_mwh(board);
    report->converged = report->imbalance_mwh <=
                        larger(IMBALANCE_SHARE_MAX * report->traded_mwh, IMBALANCE_MAX_MWH);
    /* The entry after the kept ones always holds the latest round. */
    take_snapshot(board, &report->trace[report->trace_count]);
    if ((board->round - 1) % board->trace_stride != 0)
        return;
    if (++report->trace_count == TRACE_MAX) {
        thin_trace(board);
        take_snapshot(board, &report->trace[report->trace_count]);
    }
}

void rounds_publish(Arena *arena, const Board *board, Result *result)
{
    const GameReport *report = &board->report;
    bool ends_with_last = report->trace[report->trace_count - 1].round == report->rounds;
    result->game = *report;
    result->game.trace_count += !ends_with_last;
    result->game.trace = ARENA_ARRAY(arena, GameRound, result->game.trace_count);
    for (int i = 0; i < result->game.trace_count; i++)
        result->game.trace[i] = copy_round(arena, board->market, &report->trace[i]);
}
