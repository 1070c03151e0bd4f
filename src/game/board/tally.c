/* Adds up what the lines carry. */
#include "base/numbers.h"
#include "game/board.h"
#include "model/corridors.h"

/* With less to do than this, a pass over the lines gains nothing from one more thread. */
static const int LINE_PERIODS_A_THREAD = 20000;

static void carry(const Board *board, const double *carried_mw, Good *good)
{
    for (int t = 0; t < board->period_count; t++) {
        double change_mw = carried_mw[t] - good->carried_mw[t];
        good->excess_mw[t] += change_mw;
        good->moved_mw[t] += change_mw;
        good->carried_mw[t] = carried_mw[t];
    }
}

static void tally_task(void *context, int area)
{
    const Board *board = context;
    AreaState *state = &board->areas[area];
    double carried_mw[TRADED_GOODS][PERIODS_MAX] = {0};
    for (int i = 0; i < state->account->outbound_count; i++) {
        const LineState *tie = &board->lines[state->account->outbound[i]];
        for (int t = 0; t < board->period_count; t++) {
            carried_mw[GOOD_ENERGY][t] += tie->flow_mw[t];
            carried_mw[GOOD_CERTIFICATES_OUT][t] += tie->green_mw[t];
        }
    }
    for (int i = 0; i < state->account->inbound_count; i++) {
        const LineState *tie = &board->lines[state->account->inbound[i]];
        double kept = 1 - tie->line->loss;
        for (int t = 0; t < board->period_count; t++) {
            carried_mw[GOOD_ENERGY][t] -= kept * tie->flow_mw[t];
            carried_mw[GOOD_CERTIFICATES_IN][t] -= kept * tie->green_mw[t];
        }
    }
    for (int g = 0; g < TRADED_GOODS; g++)
        carry(board, carried_mw[g], &state->goods[g]);
}

typedef struct {
    Board *board;
    WorkerTask *task;
    int share_count;
} Pass;

static void share_task(void *context, int share)
{
    const Pass *pass = context;
    int count = pass->board->market->area_count;
    for (int i = share * count / pass->share_count; i < (share + 1) * count / pass->share_count;
         i++)
        pass->task(pass->board, i);
}

/* Each thread takes one run of areas, so that little passes between the cores' caches. */
void lines_each_area(Board *board, WorkerTask *task)
{
    Workers *workers = board->solving->workers;
    int worthwhile = 1 + board->market->line_count * board->period_count / LINE_PERIODS_A_THREAD;
    Pass pass = {board, task, (int)smaller(worthwhile, workers_thread_count(workers))};
    workers_run(workers, pass.share_count, share_task, &pass);
}

void lines_tally(Board *board)
{
    lines_each_area(board, tally_task);
    for (int c = 0; c < board->market->corridor_count; c++) {
        double carried_mw[PERIODS_MAX];
        corridor_flow(board->market, board->result, &board->market->corridors[c], carried_mw);
        carry(board, carried_mw, &board->corridors[c]);
    }
}
