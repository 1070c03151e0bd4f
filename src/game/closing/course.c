#include "course.h"

#include <math.h>

#include "relaxed_hold.h"

/* Against the turnover. */
static const double STEADY_REGRET = 5e-6;
/* A rough closing takes this many steps: enough to see which units come next. */
static const int ROUGH_STEPS = 2;
static const int UNTIL_STEPS_MAX = 30;

/* A closing in mixed plans may take this much of the board's work or, if that is more, this many
 * passes. After that it ends as soon as its regret is steady, and at this many times the budget in
 * any case. */
static const double MIXED_WORK = 4.5e7, OVERSPENT = 3;
static const double MIXED_PASSES = 400;

typedef struct {
    const Closing *closing;
    double margin;
} Reviewing;

static void review_task(void *context, int area)
{
    const Reviewing *reviewing = context;
    const Closing *closing = reviewing->closing;
    const AreaState *state = &closing->board->areas[area];
    Review review = {0};
    for (Asset *asset = state->assets; asset < assets_end(state, closing->closure); asset++) {
        Quote quote;
        asset_quote(asset, &quote);
        if (asset_mixes(asset, closing->closure)) {
            asset_tidy_groups(asset, true);
            review.regret += asset_propose(closing->board, asset, &quote, &review.proposed);
            review.mixed |= asset->groups->next != NULL;
        }
        review.missed |= asset_screen(asset, &quote, reviewing->margin, closing->keep);
    }
    closing->reviews[area] = review;
}

Review closing_review(Closing *closing, double margin)
{
    board_each_area(closing->board, review_task, &(Reviewing){closing, margin});
    Review sum = {0};
    for (const Review *r = closing->reviews;
         r < closing->reviews + closing->board->market->area_count; r++)
        sum = (Review){sum.missed || r->missed, sum.proposed || r->proposed, sum.mixed || r->mixed,
                       sum.regret + r->regret};
    const Board *board = closing->board;
    for (const LineState *tie = board->lines; tie < board->lines + board->market->line_count; tie++)
        sum.missed |= closing->closure != CLOSE_MIXED && line_hold_is_relaxed(tie) &&
                      relaxed_hold_is_missed(board, tie);
    closing->keep = true;
    return sum;
}

void closing_count(Closing *closing, double solving_passes, double other_passes)
{
    Board *board = closing->board;
    board->work += (solving_passes + other_passes) * convex_column_count(board->closing);
    closing->passes += solving_passes;
}

bool closing_is_steady(const Closing *closing, Review review)
{
    return fabs(review.regret) <= STEADY_REGRET * closing->board->turnover;
}

bool closing_may_end(const Closing *closing, Review review, int step)
{
    const Board *board = closing->board;
    if (closing->suffices != NULL)
        return closing->suffices(closing->context, board_balanced_cost(board)) ||
               step + 1 >= UNTIL_STEPS_MAX;
    double spent =
        smaller((board->work - closing->first_work) / MIXED_WORK, closing->passes / MIXED_PASSES);
    return (closing->closure == CLOSE_ROUGHLY && step + 1 >= ROUGH_STEPS) ||
           (spent > 1 && closing_is_steady(closing, review)) || spent > OVERSPENT;
}
