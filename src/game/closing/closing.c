/* Areas and lines join in one programme, which takes ever bolder steps from the game's outcome. It
 * ends when no row or price is missed, and no asset would rather do something that was left out. */
#include <math.h>
#include <string.h>

#include "steps.h"

enum { STEPS_MAX = 1000, UNTIL_STEPS_MAX = 30, STEP_ITERATIONS_MAX = 150 };
/* Building a step and reviewing it take about as long as this many of its iterations. */
static const double STEP_PASSES = 3;
/* The scale, against the typical price and an area's size. */
static const double SCALE_SHARE = 0.01;
/* A bolder first step saves steps where the game ended near, and wastes iterations where it did
 * not. The width and the tolerance are against the scale. */
static const double FIRST_FIRMNESS = 10, FIRST_WIDTH = 10, FIRST_TOLERANCE = 0.003;
/* A mix that has lost a plan is far out of balance, and firm rows would throw prices about. */
static const double UNBALANCED_FIRMNESS = 0.2;
/* While prices miss by the scale or more, a step may leave this share of it unsolved, which the
 * next would overtake. It falls with their error, to nothing at this many times the exact limit. */
static const double COARSE_SHARE = 0.1, NEARLY_EXACT = 10;
/* Against the scale: a wider margin puts more in play, and repeats fewer steps. */
static const double MARGIN = 1.5;
/* Against the scale: heeding smaller gains would take more steps, for digits that are not
 * published. */
static const double NEGLIGIBLE_PRICE = 1e-4;

/* While good plans are still missing, bold steps would only chase price spikes from one period to
 * the next. So steps stay steady until the regret, against the turnover, is down to this. */
static const double STEADY_REGRET = 5e-6;
static const double STEADY_FIRMNESS = 30;
static const double STEADY_WIDTH = 1;
static const int STEADY_STEPS_MAX = 30;
/* The largest column's share of an area's size that a price width moves; more kinks the steps. */
static const double SIZE_SHARE = 0.1;
/* A rough closing takes this many steps: enough to see which units come next. */
static const int ROUGH_STEPS = 2;
/* So does a brief one with more columns than this. A smaller one goes to its end, which it soon
 * reaches: plans chosen from an exact mix are better. */
static const int BRIEF_COLUMNS = 40000;

/* Against the scale: a smaller flow may be only what is left of its steps' first errors. */
static const double NOTABLE_SHARE = 0.01;

/* A closing in mixed plans may take this much of the board's work or, if that is more, this many
 * Newton iterations. After that it ends as soon as its regret is steady, and at this many times the
 * budget in any case. */
static const double MIXED_WORK = 4.5e7, OVERSPENT = 3;
static const double MIXED_ITERATIONS = 400;
/* Against the scale: a closing that is not exact misses no row by more. */
static const double NEAR_SHORTFALL = 0.3;

/* From its third step on, a closing in whole plans knows their cost to about a tenth of the gap
 * that is at stake, and each step gains a digit, down to this share. */
static const int FIRST_TELLING_STEP = 2;
static const double DOUBT_DECAY = 0.1, DOUBT_MIN = 0.003;

typedef struct {
    bool missed, proposed;
    double regret;
} Review;

typedef struct {
    Board *board;
    Closure closure;
    bool keep;
    Review *reviews;    /* for each area */
    Suffices *suffices; /* may be NULL */
    void *context;
    const Mark *mark; /* may be NULL */
} Closing;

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

static void review_task(void *context, int area)
{
    const Closing *closing = context;
    const AreaState *state = &closing->board->areas[area];
    Review review = {0};
    for (Asset *asset = state->assets; asset < assets_end(state, closing->closure); asset++) {
        Quote quote;
        asset_quote(asset, &quote);
        if (asset_mixes(asset, closing->closure)) {
            asset_tidy_groups(asset, true);
            review.regret += asset_propose(closing->board, asset, &quote, &review.proposed);
        }
        review.missed |=
            asset_screen(asset, &quote, MARGIN * board_scale(closing->board).price, closing->keep);
    }
    closing->reviews[area] = review;
}

static Review review_assets(Closing *closing)
{
    board_each_area(closing->board, review_task, closing);
    Review sum = {0};
    for (const Review *r = closing->reviews;
         r < closing->reviews + closing->board->market->area_count; r++)
        sum =
            (Review){sum.missed || r->missed, sum.proposed || r->proposed, sum.regret + r->regret};
    closing->keep = true;
    return sum;
}

/* Early steps tend to understate last resorts, so those need no allowance for doubt. */
static bool plainly_misses(const Board *board, const Mark *mark, int step)
{
    double doubt = pow(DOUBT_DECAY, step + 1 - FIRST_TELLING_STEP) + DOUBT_MIN;
    return step >= FIRST_TELLING_STEP && isfinite(mark->cost) &&
           board_balanced_cost(board) > mark->cost + doubt * fabs(mark->cost - mark->bound) &&
           board_last_resorts_cost(board) >= mark->last_resorts_cost;
}

/* Whether the steps that are left would only refine prices. Plans that use last resorts are
 * compared too finely to stop there. */
static bool is_priced_well(const Board *board, StepOutcome outcome, Review review, int step)
{
    Scale scale = board_scale(board);
    return step >= FIRST_TELLING_STEP && !review.missed && outcome.solved &&
           outcome.shortfall_mw <= convex_exact_mw(scale) && outcome.price_error <= scale.price &&
           board_last_resorts_cost(board) <= 0;
}

static bool is_near_enough(const Closing *closing, StepOutcome outcome, Review review, int step,
                           double spent)
{
    const Board *board = closing->board;
    bool is_near = outcome.shortfall_mw <= NEAR_SHORTFALL * board_scale(board).mw;
    if (closing->suffices != NULL)
        return (is_near && closing->suffices(closing->context, board_balanced_cost(board))) ||
               step + 1 >= UNTIL_STEPS_MAX;
    if (closing->closure == CLOSE_WHOLE)
        return closing->mark != NULL && (plainly_misses(board, closing->mark, step) ||
                                         is_priced_well(board, outcome, review, step));
    if (!is_near)
        return false;
    bool steady = fabs(review.regret) <= STEADY_REGRET * board->turnover;
    bool hurried =
        closing->closure == CLOSE_ROUGHLY ||
        (closing->closure == CLOSE_BRIEFLY && convex_column_count(board->closing) > BRIEF_COLUMNS);
    return (hurried && step + 1 >= ROUGH_STEPS) || (spent > 1 && steady) || spent > OVERSPENT;
}

static double coarse_mw(Scale scale, double price_error)
{
    double missed_price = price_error - NEARLY_EXACT * convex_exact_price(scale);
    return COARSE_SHARE * scale.mw * clamp(missed_price / scale.price, 0, 1);
}

static bool take_steps(Closing *closing)
{
    Board *board = closing->board;
    Scale scale = board_scale(board);
    StepSpec *spec = &board->closing_step;
    StepOutcome last = {0};
    double first_work = board->work;
    double iterations = 0;
    board->closed_exactly = false;
    review_assets(closing);
    for (int step = 0; step < STEPS_MAX; step++) {
        /* Whole plans are worth finishing even late, as they can be published. */
        if (closing->closure != CLOSE_WHOLE && !solving_has_time(board->solving))
            return false;
        market_add(board, closing->closure);
        StepOutcome outcome = convex_step(board->closing, *spec);
        market_read(board, closing->closure);
        board->work += (STEP_PASSES + outcome.iterations) * convex_column_count(board->closing);
        Review review = review_assets(closing);
        if (!review.missed && !review.proposed && convex_is_exact(outcome, scale))
            return board->closed_exactly = true;
        iterations += outcome.iterations;
        double spent =
            smaller((board->work - first_work) / MIXED_WORK, iterations / MIXED_ITERATIONS);
        convex_embolden(spec, scale, outcome, last, review.missed || review.proposed);
        spec->coarse_mw = coarse_mw(scale, outcome.price_error);
        if (closing->closure != CLOSE_ROUGHLY && step < STEADY_STEPS_MAX &&
            review.regret > STEADY_REGRET * board->turnover) {
            spec->firmness = smaller(spec->firmness, STEADY_FIRMNESS);
            spec->price_width = larger(spec->price_width, STEADY_WIDTH * scale.price);
        }
        if (is_near_enough(closing, outcome, review, step, spent))
            return true;
        last = outcome;
    }
    return false;
}

static double close_from_here(Closing closing)
{
    Board *board = closing.board;
    Arena *arena = arena_new();
    closing.reviews = ARENA_ARRAY(arena, Review, board->market->area_count);
    board->closure = closing.closure;
    bool closed = take_steps(&closing);
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *asset = state->assets; asset < assets_end(state, closing.closure); asset++)
            asset_tidy_groups(asset, false);
    arena_free(arena);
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
    Scale scale = board_scale(board);
    board->closing_step = (StepSpec){.price_width = FIRST_WIDTH * scale.price,
                                     .size_mw = SIZE_SHARE * scale.mw / SCALE_SHARE,
                                     .firmness = FIRST_FIRMNESS,
                                     .tolerance_mw = FIRST_TOLERANCE * scale.mw,
                                     .price_reach = FIRST_WIDTH * scale.price,
                                     .iterations_max = STEP_ITERATIONS_MAX,
                                     .coarse_mw = coarse_mw(scale, INFINITY),
                                     .workers = board->solving->workers};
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

bool board_close_with_all_ramps(Board *board)
{
    Arena *arena = arena_new();
    Closing closing = {board, CLOSE_WHOLE, true,
                       .reviews = ARENA_ARRAY(arena, Review, board->market->area_count)};
    for (AreaState *state = board->areas; state < board->areas + board->market->area_count; state++)
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            for (Group *group = kind->groups; group != NULL; group = group->next)
                memcpy(group->ramp_in_play, group->ramps, board->period_count);
    bool closed = take_steps(&closing);
    arena_free(arena);
    return closed;
}
