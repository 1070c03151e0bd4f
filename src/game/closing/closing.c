/* Areas and lines join in one programme, which takes proximal steps from the game's outcome. Each
 * step is bolder than the last in whichever respect that one fell short. */
#include "game/closing.h"

#include "base/numbers.h"
#include "game/moves.h"
#include "game/pricing.h"
#include "market_programme.h"

/* Closed means that no row is missed by more than this, and no price. */
static const double BALANCE_MW = 1e-4, PRICE_ERROR = 1e-4;
static const int STEPS_MAX = 60;
static const int STEP_NEWTON_MAX = 150;
static const double STEP_TOLERANCE = 0.3; /* of the last step's shortfall */
static const double FIRST_FIRMNESS = 300;
static const double FIRMNESS_GROWTH = 10;
static const double FIRMNESS_MAX = 1e10;
static const double FIRST_WIDTH = 0.1; /* of the typical price, like the margin */
static const double CLOSING_MARGIN = 0.015;
static const double WIDTH_SHRINK = 4;
static const double WARY_SHRINK = 1.5;

typedef struct {
    Board *board;
    MarketProgramme *programme;
    Boldness boldness;
    bool keep, *missed;
} Closing;

static void screen_task(void *context, int area)
{
    Closing *closing = context;
    closing->missed[area] =
        area_screen_units(&closing->board->areas[area],
                          CLOSING_MARGIN * closing->board->typical_price, closing->keep);
}

static bool screen(Closing *closing)
{
    Board *board = closing->board;
    workers_run(board->solving->workers, board->market->area_count, screen_task, closing);
    bool missed = false;
    for (int a = 0; a < board->market->area_count; a++)
        missed |= closing->missed[a];
    return missed;
}

static void price_tie(const Board *board, LineState *tie)
{
    for (int t = 0; t < board->period_count; t++)
        tie->split_price[t] = line_state_spot_gain(board, tie, t);
    for (int k = 0; k < tie->link_count; k++)
        tie->links[k].closing_price = -tie->links[k].multiplier;
}

static void spread_flows(LineState *tie)
{
    for (const Stretch *s = tie->stretches; s < tie->stretches + tie->stretch_count; s++)
        for (int t = s->first; t < s->first + s->length; t++)
            tie->flow_mw[t] = s->mw;
}

/* A bold step without a ramp goes far astray, so give grows slowly while any is left out. It does
 * grow, as in a large market nearly every step misses one somewhere. */
static void adjust_boldness(Boldness *boldness, ConvexOutcome outcome, ConvexOutcome last,
                            bool missed)
{
    if (!outcome.solved) {
        boldness->price_width *= WIDTH_SHRINK;
        return;
    }
    if (outcome.shortfall_mw > BALANCE_MW)
        boldness->firmness = smaller(boldness->firmness * FIRMNESS_GROWTH, FIRMNESS_MAX);
    if (outcome.price_error > larger(PRICE_ERROR, 0.1 * last.price_error))
        boldness->price_width =
            larger(boldness->price_width / (missed ? WARY_SHRINK : WIDTH_SHRINK), PRICE_ERROR);
}

static bool take_steps(Closing *closing)
{
    Board *board = closing->board;
    ConvexOutcome last = {.shortfall_mw = 1};
    for (int step = 0; step < STEPS_MAX; step++) {
        if (!solving_has_time(board->solving))
            return false;
        StepSpec spec = {larger(0.1 * BALANCE_MW, STEP_TOLERANCE * last.shortfall_mw),
                         closing->boldness.price_width, STEP_NEWTON_MAX};
        ConvexOutcome outcome = market_programme_step(closing->programme, closing->boldness, spec);
        bool missed = screen(closing);
        if (!missed && outcome.solved && outcome.shortfall_mw <= BALANCE_MW &&
            outcome.price_error <= PRICE_ERROR)
            return true;
        adjust_boldness(&closing->boldness, outcome, last, missed);
        last = outcome;
    }
    return false;
}

bool board_close(Board *board)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Closing closing = {.board = board,
                       .programme = market_programme_new(board),
                       .boldness = {FIRST_FIRMNESS, FIRST_WIDTH * board->typical_price},
                       .missed = ARENA_ARRAY(arena, bool, market->area_count)};
    for (int l = 0; l < market->line_count; l++)
        price_tie(board, &board->lines[l]);
    screen(&closing);
    closing.keep = true;
    bool closed = take_steps(&closing);
    for (int l = 0; l < market->line_count; l++)
        spread_flows(&board->lines[l]);
    lines_tally(board);
    if (closed)
        lower_idle_prices(board);
    market_programme_free(closing.programme);
    arena_free(arena);
    return closed;
}
