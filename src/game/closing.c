/* Areas and lines join in one programme, which takes proximal steps from the game's outcome. Each
 * step is bolder than the last in whichever respect that one fell short. */
#include "game/closing.h"

#include <math.h>

#include "area_programme.h"
#include "base/numbers.h"
#include "base/stopwatch.h"
#include "game/route.h"
#include "idle_prices.h"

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

typedef struct {
    Board *board;
    AreaProgramme *areas;
    double firmness, price_width;
    bool keep, *missed;
} Closing;

static void add_link_rows(const Closing *closing, const Route *route, RowSpec spec)
{
    spec.low_mw = -route->limits.ramp_mw;
    spec.high_mw = route->limits.ramp_mw;
    for (int k = 0; k < route->link_count; k++) {
        spec.price = &route->links[k].closing_price;
        spec.posted_price = *spec.price;
        convex_add_row(closing->board->closing, &spec);
    }
}

static void add_split_rows(const Closing *closing, const Route *route, RowSpec spec)
{
    for (int t = 0; t < closing->board->period_count; t++) {
        spec.price = &route->split_price[t];
        spec.posted_price = *spec.price;
        spec.low_mw = spec.high_mw = route->contract_mw[t];
        convex_add_row(closing->board->closing, &spec);
    }
}

/* Where a route's rows begin, and the give of its columns. */
typedef struct {
    int first_split, first_link;
    double give;
} RoutePlaces;

static void add_stretch(const Closing *closing, const Route *route, RoutePlaces places, int s)
{
    Convex *convex = closing->board->closing;
    const Line *line = route->line;
    Stretch *stretch = &route->stretches[s];
    convex_add_column(convex, &(ColumnSpec){&stretch->mw, 1, stretch->low_mw, stretch->high_mw,
                                            &(CostStep){0}, 1, places.give / stretch->length});
    for (int t = stretch->first; t < stretch->first + stretch->length; t++) {
        convex_add_entry(convex, area_row(&closing->areas[line->from], GOOD_ENERGY, t), -1);
        convex_add_entry(convex, area_row(&closing->areas[line->to], GOOD_ENERGY, t),
                         1 - line->loss);
        convex_add_entry(convex, places.first_split + t, 1);
    }
    for (int k = 0; k < route->link_count; k++)
        convex_add_entry(convex, places.first_link + k,
                         (route->links[k].after == s) - (route->links[k].before == s));
}

static void add_spot(const Closing *closing, const Route *route, RoutePlaces places, int t)
{
    Convex *convex = closing->board->closing;
    const Line *line = route->line;
    CostStep charge = {INFINITY, route_tariff(route)};
    /* The flow's own limit is the one that binds. */
    ColumnSpec spec = {&route->green_mw[t], 1, 0, 2 * line->max_mw[t] + 1, &charge, 1, places.give};
    convex_add_column(convex, &spec);
    convex_add_entry(convex, places.first_split + t, -1);
    convex_add_entry(convex, area_row(&closing->areas[line->from], GOOD_CERTIFICATES_OUT, t), -1);
    convex_add_entry(convex, area_row(&closing->areas[line->to], GOOD_CERTIFICATES_IN, t),
                     1 - line->loss);
    charge.price += route_fine(closing->board, route);
    spec.mw = &route->other_mw[t];
    convex_add_column(convex, &spec);
    convex_add_entry(convex, places.first_split + t, -1);
}

static void add_route(const Closing *closing, const Route *route)
{
    const Board *board = closing->board;
    const Player *from = &board->players[route->line->from];
    const Player *to = &board->players[route->line->to];
    double size_mw = smaller(from->size_mw, to->size_mw);
    RowSpec spec = {.stiffness =
                        closing->firmness * larger(from->base_stiffness, to->base_stiffness),
                    .give = size_mw / closing->price_width};
    RoutePlaces places = {.first_split = convex_row_count(board->closing), .give = spec.give};
    places.first_link = places.first_split + board->period_count;
    add_split_rows(closing, route, spec);
    add_link_rows(closing, route, spec);
    for (int s = 0; s < route->stretch_count; s++)
        add_stretch(closing, route, places, s);
    for (int t = 0; t < board->period_count; t++)
        add_spot(closing, route, places, t);
}

static void build(Closing *closing)
{
    Board *board = closing->board;
    convex_clear(board->closing);
    for (int a = 0; a < board->market->area_count; a++) {
        closing->areas[a] = (AreaProgramme){.board = board,
                                            .player = &board->players[a],
                                            .convex = board->closing,
                                            .trade = TRADE_CLOSING,
                                            .firmness = closing->firmness,
                                            .price_width = closing->price_width};
        area_add_market(&closing->areas[a]);
        area_add_units(&closing->areas[a]);
    }
    for (int l = 0; l < board->market->line_count; l++)
        add_route(closing, &board->routes[l]);
}

static void screen_task(void *context, int area)
{
    Closing *closing = context;
    closing->missed[area] =
        area_screen_units(&closing->board->players[area],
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

static void price_route(const Board *board, Route *route)
{
    for (int t = 0; t < board->period_count; t++)
        route->split_price[t] = route_spot_gain(board, route, t);
    for (int k = 0; k < route->link_count; k++)
        route->links[k].closing_price = -route->links[k].multiplier;
}

static void spread_flows(Route *route)
{
    for (const Stretch *s = route->stretches; s < route->stretches + route->stretch_count; s++)
        for (int t = s->first; t < s->first + s->length; t++)
            route->flow_mw[t] = s->mw;
}

/* Give grows only once nothing is left out: a bold step without a ramp goes far astray. */
static void adjust_boldness(Closing *closing, ConvexOutcome outcome, ConvexOutcome last,
                            bool missed)
{
    if (!outcome.solved) {
        closing->price_width *= WIDTH_SHRINK;
        return;
    }
    if (outcome.shortfall_mw > BALANCE_MW)
        closing->firmness = smaller(closing->firmness * FIRMNESS_GROWTH, FIRMNESS_MAX);
    if (!missed && outcome.price_error > larger(PRICE_ERROR, 0.1 * last.price_error))
        closing->price_width = larger(closing->price_width / WIDTH_SHRINK, PRICE_ERROR);
}

static bool take_steps(Closing *closing)
{
    Board *board = closing->board;
    ConvexOutcome last = {.shortfall_mw = 1};
    for (int step = 0; step < STEPS_MAX; step++) {
        if (stopwatch_now_s() > board->solving->deadline_s)
            return false;
        build(closing);
        ConvexOutcome outcome = convex_step(
            board->closing, larger(0.1 * BALANCE_MW, STEP_TOLERANCE * last.shortfall_mw),
            closing->price_width, STEP_NEWTON_MAX);
        bool missed = screen(closing);
        if (!missed && outcome.solved && outcome.shortfall_mw <= BALANCE_MW &&
            outcome.price_error <= PRICE_ERROR)
            return true;
        adjust_boldness(closing, outcome, last, missed);
        last = outcome;
    }
    return false;
}

bool board_close(Board *board)
{
    const Market *market = board->market;
    Arena *arena = arena_new();
    Closing closing = {.board = board,
                       .areas = ARENA_ARRAY(arena, AreaProgramme, market->area_count),
                       .firmness = FIRST_FIRMNESS,
                       .price_width = FIRST_WIDTH * board->typical_price,
                       .missed = ARENA_ARRAY(arena, bool, market->area_count)};
    for (int l = 0; l < market->line_count; l++)
        price_route(board, &board->routes[l]);
    screen(&closing);
    closing.keep = true;
    bool closed = take_steps(&closing);
    for (int l = 0; l < market->line_count; l++)
        spread_flows(&board->routes[l]);
    routes_tally(board);
    if (closed)
        lower_idle_prices(board);
    arena_free(arena);
    return closed;
}
