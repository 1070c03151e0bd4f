/* An area's best response. */
#include "game/moves.h"
#include "game/rounds.h"

static const int ATTEMPTS_MAX = 3;
static const int NEWTON_MAX = 30;
static const double OPENING_ROUNDS = 4;
static const double FIRMNESS = 30;
static const double TOLERANCE = 1e-5; /* of the area's size */
/* As shares of the typical price. */
static const double PRICE_WIDTH = 0.02;
static const double OPENING_WIDTH = 0.3;
static const double PRICE_REACH = 0.1;
static const double PLAY_MARGIN = 0.005;

/* The first rounds are far from rest, and an exact response there would be wasted work. */
static double price_width(int round)
{
    double age = round / OPENING_ROUNDS;
    return PRICE_WIDTH + OPENING_WIDTH / (1 + age * age);
}

void area_respond(const Board *board, AreaState *state)
{
    AreaProgramme programme = {.board = board,
                               .state = state,
                               .convex = board_workspace(board),
                               .trade = TRADE_POSTED,
                               .firmness = FIRMNESS,
                               .price_width = price_width(board->round) * board->typical_price};
    bool missed = true;
    for (int attempt = 0; missed && attempt < ATTEMPTS_MAX; attempt++) {
        convex_clear(programme.convex);
        area_add_market(&programme);
        area_add_units(&programme);
        convex_step(programme.convex, (StepSpec){TOLERANCE * state->size_mw,
                                                 PRICE_REACH * board->typical_price, NEWTON_MAX});
        missed = area_screen_units(state, PLAY_MARGIN * board->typical_price, attempt > 0);
    }
    for (int g = 0; g < state->good_count; g++)
        for (int t = 0; t < board->period_count; t++)
            state->goods[g].excess_mw[t] =
                convex_shortfall_mw(programme.convex, area_row(&programme, g, t));
}
