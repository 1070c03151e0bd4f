/* The rules that hold even where breaking them would be cheaper. Each breach tightens the market,
 * which is then closed again. */
#include <math.h>

#include "game/resources.h"
#include "steps.h"

/* Real days need one or two closings; only stores and ramps that pass spill on need many. */
enum { CLOSINGS_MAX = 100 };
static const double CIRCLING_MW = 4e-4;

static bool curb(Board *board)
{
    if (board_bar_loops(board, CIRCLING_MW))
        return true;
    bool curbed = false;
    for (int a = 0; a < board->market->area_count; a++)
        curbed |= resources_curb(board, &board->areas[a]);
    return curbed;
}

double board_keep_rules(Board *board)
{
    /* Only once, or a loop that pays would be barred each way in turn. */
    if (board_lift_idle_bars(board, CIRCLING_MW) && isinf(board_close(board, CLOSE_WHOLE)))
        return INFINITY;
    for (int done = 0; done < CLOSINGS_MAX; done++) {
        /* Sharing ties is dear, and seldom breaks a rule that held before. */
        if (!curb(board)) {
            if (!board_close_with_all_ramps(board))
                break;
            convex_share_ties(board->closing, board_scale(board));
            market_read(board, CLOSE_WHOLE);
            if (!curb(board))
                return board_cost(board);
        }
        if (isinf(board_close(board, CLOSE_WHOLE)))
            break;
    }
    return INFINITY;
}
