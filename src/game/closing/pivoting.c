/* Steps that solve their programme exactly. In whole plans, another is needed only for ramps that
 * were left out. A mix also needs its new plans, and must come to rest: its sizes and outputs
 * multiply, which the programme does not know. */
#include <math.h>

#include "course.h"

/* A mix that is not at rest by then swings between answers, and needs damping. */
enum { STEPS_MAX = 60 };
/* Against the scale: from near, this puts in play all that one step is likely to need. */
static const double NEAR_MARGIN = 2;
/* For one step, from afar and from near: about what damped steps would take to end the closing. */
static const double FAR_PASSES_MAX = 300, NEAR_PASSES_MAX = 60;
/* About what it takes to build a step, review it and choose the next plans. */
static const double STEP_PASSES = 4;

static PivotSpec pivot_spec(const Closing *closing, double passes_max)
{
    const Board *board = closing->board;
    return (PivotSpec){board_scale(board), closing->price_error,
                       board->size_mw * board->period_count, passes_max};
}

/* Only with all outputs in play: ramps that were left out can only add to both costs. */
static bool misses_mark(const Closing *closing)
{
    const Mark *mark = closing->mark;
    return mark != NULL && board_cost(closing->board) > mark->cost &&
           board_last_resorts_cost(closing->board) >= mark->last_resorts_cost;
}

static PivotOutcome take_step(Closing *closing, double passes_max)
{
    Board *board = closing->board;
    market_add(board, closing->closure);
    PivotOutcome outcome = convex_pivot(board->closing, pivot_spec(closing, passes_max));
    closing_count(closing, outcome.passes, STEP_PASSES);
    closing->price_error = 0;
    if (outcome.solved)
        market_read(board, closing->closure);
    return outcome;
}

/* From afar all outputs are in play, as one step may move a price by any amount. */
ClosingEnd closing_pivot(Closing *closing, bool from_near)
{
    Board *board = closing->board;
    double margin = from_near ? NEAR_MARGIN * board_scale(board).price : INFINITY;
    closing_review(closing, margin);
    for (int step = 0; step < STEPS_MAX; step++) {
        if (!closing_has_time(closing))
            return CLOSING_FAILED;
        PivotOutcome outcome = take_step(closing, from_near ? NEAR_PASSES_MAX : FAR_PASSES_MAX);
        if (!outcome.solved)
            break;
        if (!from_near && misses_mark(closing))
            return CLOSING_ENDED;
        Review review = closing_review(closing, margin);
        bool rests = !review.mixed || outcome.moved_mw <= convex_exact_mw(board_scale(board));
        board->closed_exactly = rests && !review.missed && !review.proposed;
        if (board->closed_exactly ||
            (closing->closure != CLOSE_WHOLE && closing_may_end(closing, review, step)))
            return CLOSING_ENDED;
    }
    return CLOSING_HANDED_OVER;
}

Probe *closing_probe(Closing *closing, double passes_max)
{
    closing_review(closing, INFINITY);
    market_add(closing->board, closing->closure);
    return probe_begin(closing->board->closing, pivot_spec(closing, passes_max));
}

void board_probe_end(Board *board, Probe *probe)
{
    closing_count(&(Closing){.board = board}, probe_end(probe), STEP_PASSES);
}
