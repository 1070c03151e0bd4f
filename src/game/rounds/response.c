/* An area's best response. Most units sit at the end of a step whose price is far from the area's,
 * so only the rest are put in play, and the answer is checked. */
#include <math.h>

#include "game/resources.h"
#include "moves.h"

/* A response that left out something that mattered is repeated; the next round sees to the rest. */
static const int ATTEMPTS_MAX = 3, ITERATIONS_MAX = 30;
static const double TOLERANCE = 1e-5; /* of the area's size */

/* As shares of the typical price. A narrower width makes responses more exact and harder to solve;
 * the first rounds are far from rest, and an exact response there would be wasted work. */
static const double PRICE_WIDTH = 0.02, OPENING_WIDTH = 0.3, OPENING_ROUNDS = 4;
static const double PRICE_REACH = 0.1;
/* A wider margin puts more in play, and repeats fewer responses. */
static const double PLAY_MARGIN = 0.005;

static double price_width(int round)
{
    double age = round / OPENING_ROUNDS;
    return PRICE_WIDTH + OPENING_WIDTH / (1 + age * age);
}

/* The area's own limits must stay firmer than its posted prices, or it would break them instead. */
static double firmness(const Board *board, const AreaState *state)
{
    double stiffest = 0;
    for (const Good *good = state->goods; good < state->goods + state->good_count; good++)
        for (int t = 0; t < board->period_count; t++)
            stiffest = larger(stiffest, good->stiffness[t]);
    return larger(1, stiffest / (FIRMNESS * state->base_stiffness));
}

static bool take_answer(const Board *board, AreaState *state, bool keep)
{
    bool missed = false;
    Quote quote;
    for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++) {
        asset_read(kind, false);
        if (kind == state->assets || state->area->security_count > 0)
            asset_quote(kind, &quote);
        missed |= asset_screen(kind, &quote, PLAY_MARGIN * board->typical_price, keep);
    }
    return missed;
}

void area_respond(const Board *board, AreaState *state)
{
    AreaProgramme programme = {board, state, board_workspace(board), true};
    StepSpec spec = {.price_width = price_width(board->round) * board->typical_price,
                     .size_mw = state->size_mw,
                     .firmness = firmness(board, state),
                     .iterations_max = ITERATIONS_MAX,
                     .tolerance_mw = TOLERANCE * state->size_mw,
                     .price_reach = PRICE_REACH * board->typical_price};
    bool missed = true;
    for (int attempt = 0; missed && attempt < ATTEMPTS_MAX; attempt++) {
        convex_clear(programme.convex);
        resources_add(&programme);
        for (Asset *kind = state->assets; kind < state->assets + state->kind_count; kind++)
            asset_add(kind, false, programme.convex);
        convex_step(programme.convex, spec);
        missed = take_answer(board, state, attempt > 0);
    }
    for (Good *good = state->goods; good < state->goods + state->good_count; good++)
        for (int t = 0; t < board->period_count; t++)
            good->excess_mw[t] = convex_shortfall_mw(programme.convex, good->first_row + t);
}
