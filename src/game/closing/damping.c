/* Damped steps that grow ever bolder. */
#include <math.h>

#include "course.h"

enum { STEPS_MAX = 1000, STEP_ITERATIONS_MAX = 150 };
/* Building a step and reviewing it take about as long as this many of its iterations. */
static const double STEP_PASSES = 3;
/* A bolder first step saves steps where the game ended near, and wastes iterations where it did
 * not. The width and the tolerance are against the scale. */
static const double FIRST_FIRMNESS = 10, FIRST_WIDTH = 10, FIRST_TOLERANCE = 0.003;
/* While prices miss by the scale or more, a step may leave this share of it unsolved, which the
 * next would overtake. It falls with their error, to nothing at this many times the exact limit. */
static const double COARSE_SHARE = 0.1, NEARLY_EXACT = 10;
/* Against the scale: a wider margin puts more in play, and repeats fewer steps. */
static const double MARGIN = 1.5;
/* The largest column's share of an area's size that a price width moves; more kinks the steps. */
static const double SIZE_SHARE = 0.1;

/* While good plans are still missing, bold steps would only chase price spikes from one period to
 * the next. So steps stay this steady until the regret is. */
static const double STEADY_FIRMNESS = 30, STEADY_WIDTH = 1;
static const int STEADY_STEPS_MAX = 30;

/* A brief closing with more columns than this ends after so many steps. A smaller one goes to its
 * end, which it soon reaches: plans chosen from an exact mix are better. */
static const int BRIEF_COLUMNS = 40000, BRIEF_STEPS = 2;

/* Against the scale: a closing that is not exact misses no row by more. */
static const double NEAR_SHORTFALL = 0.3;
/* Against the scale: from prices this near, pivots are the quicker way to the end. */
static const double NEAR_PRICE = 0.25;

/* From its third step on, a closing in whole plans knows their cost to about a tenth of the gap
 * that is at stake, and each step gains a digit, down to this share. */
static const int FIRST_TELLING_STEP = 2;
static const double DOUBT_DECAY = 0.1, DOUBT_MIN = 0.003;

static double coarse_mw(Scale scale, double price_error)
{
    double missed_price = price_error - NEARLY_EXACT * convex_exact_price(scale);
    return COARSE_SHARE * scale.mw * clamp(missed_price / scale.price, 0, 1);
}

StepSpec first_damped_step(const Board *board)
{
    Scale scale = board_scale(board);
    return (StepSpec){.price_width = FIRST_WIDTH * scale.price,
                      .size_mw = SIZE_SHARE * scale.mw / SCALE_SHARE,
                      .firmness = FIRST_FIRMNESS,
                      .tolerance_mw = FIRST_TOLERANCE * scale.mw,
                      .price_reach = FIRST_WIDTH * scale.price,
                      .iterations_max = STEP_ITERATIONS_MAX,
                      .coarse_mw = coarse_mw(scale, INFINITY),
                      .workers = board->solving->workers};
}

/* Early steps tend to understate last resorts, so those need no allowance for doubt. */
static bool plainly_misses(const Board *board, const Mark *mark, int step)
{
    double doubt = pow(DOUBT_DECAY, step + 1 - FIRST_TELLING_STEP) + DOUBT_MIN;
    return step >= FIRST_TELLING_STEP && isfinite(mark->cost) &&
           board_balanced_cost(board) > mark->cost + doubt * fabs(mark->cost - mark->bound) &&
           board_last_resorts_cost(board) >= mark->last_resorts_cost;
}

static bool nearly_balances(const Board *board, StepOutcome outcome)
{
    return outcome.shortfall_mw <= NEAR_SHORTFALL * board_scale(board).mw;
}

static bool may_end(const Closing *closing, StepOutcome outcome, Review review, int step)
{
    const Board *board = closing->board;
    if (closing->closure == CLOSE_WHOLE)
        return closing->mark != NULL && plainly_misses(board, closing->mark, step);
    bool is_brief =
        closing->closure == CLOSE_BRIEFLY && convex_column_count(board->closing) > BRIEF_COLUMNS;
    return nearly_balances(board, outcome) &&
           ((is_brief && step + 1 >= BRIEF_STEPS) || closing_may_end(closing, review, step));
}

static StepOutcome take_step(Closing *closing)
{
    Board *board = closing->board;
    market_add(board, closing->closure);
    StepOutcome outcome = convex_step(board->closing, board->closing_step);
    market_read(board, closing->closure);
    closing_count(closing, outcome.iterations, STEP_PASSES);
    closing->price_error = outcome.price_error;
    return outcome;
}

static void hold_steady(StepSpec *spec, Scale scale)
{
    spec->firmness = smaller(spec->firmness, STEADY_FIRMNESS);
    spec->price_width = larger(spec->price_width, STEADY_WIDTH * scale.price);
}

ClosingEnd closing_damp(Closing *closing, bool hands_over)
{
    Board *board = closing->board;
    Scale scale = board_scale(board);
    StepSpec *spec = &board->closing_step;
    StepOutcome last = {0};
    closing_review(closing, MARGIN * scale.price);
    for (int step = 0; step < STEPS_MAX && closing_has_time(closing); step++) {
        StepOutcome outcome = take_step(closing);
        Review review = closing_review(closing, MARGIN * scale.price);
        bool is_wary = review.missed || review.proposed;
        if ((board->closed_exactly = !is_wary && convex_is_exact(outcome, scale)))
            return CLOSING_ENDED;
        convex_embolden(spec, scale, outcome, last, is_wary);
        spec->coarse_mw = coarse_mw(scale, outcome.price_error);
        if (closing->closure != CLOSE_ROUGHLY && step < STEADY_STEPS_MAX &&
            !closing_is_steady(closing, review))
            hold_steady(spec, scale);
        if (may_end(closing, outcome, review, step))
            return CLOSING_ENDED;
        if (hands_over && nearly_balances(board, outcome) &&
            outcome.price_error <= NEAR_PRICE * scale.price)
            return CLOSING_HANDED_OVER;
        last = outcome;
    }
    return CLOSING_FAILED;
}
