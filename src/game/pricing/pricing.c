/* The closing's programme knows only what was in play. So the least prices are found again and
 * again, each time barring whatever an asset would rather have done at the last ones. */
#include "game/pricing.h"

#include <math.h>
#include <string.h>

#include "base/grid.h"
#include "game/closing.h"
#include "model/pricing.h"

enum { TRIES_MAX = 100 };
static const double EDGE_MW = 1e-6;

/* For one member of an asset: its best response, less what it does now. */
typedef struct Wish {
    const Asset *asset;
    Schedule change;
    double gain; /* beyond what is negligible */
    struct Wish *next;
} Wish;

typedef struct {
    Board *board;
    bool mix;
    Wish **wishes; /* for each area */
    Arena **arenas;
} Review;

/* The part of a member that stands in this group: all of one in the `only` group, if there is one.
 */
static double share_in(const Asset *asset, const Group *group, const Group *only)
{
    return only != NULL ? group == only : group->count / asset->count;
}

static void subtract_group(const Asset *asset, const Group *group, double share, Schedule *change)
{
    change->cost -= share * group_cost(asset, group, group->mw);
    for (int t = 0; t < asset->period_count; t++) {
        change->mw[t] -= share * group->mw[t];
        change->reserve_mw[t] -= share * group_reserve_mw(asset, group, group->mw, t);
    }
}

/* `only` is the group whose plan is kept, or NULL if any plan will do. */
static void hear_wish(const Review *review, int area, const Asset *asset, const Group *only)
{
    Quote quote;
    Wish wish = {.asset = asset, .next = review->wishes[area]};
    asset_quote(asset, &quote);
    double gain = -asset_respond(asset, &quote, only != NULL ? only->plan : NULL, &wish.change);
    for (const Group *group = asset->groups; group != NULL; group = group->next)
        gain += share_in(asset, group, only) * group_net_cost(asset, group, &quote);
    wish.gain = gain - 2 * asset_negligible_gain(review->board, asset);
    if (wish.gain <= 0)
        return;
    for (const Group *group = asset->groups; group != NULL; group = group->next)
        subtract_group(asset, group, share_in(asset, group, only), &wish.change);
    review->wishes[area] = arena_copy(review->arenas[area], &wish, 1, sizeof wish);
}

static void hear_task(void *context, int area)
{
    const Review *review = context;
    const AreaState *state = &review->board->areas[area];
    review->wishes[area] = NULL;
    for (const Asset *asset = state->assets; asset < assets_end(state, review->board->closure);
         asset++) {
        if (review->mix)
            hear_wish(review, area, asset, NULL);
        for (const Group *group = asset->groups; !review->mix && group != NULL; group = group->next)
            hear_wish(review, area, asset, group);
    }
}

/* Returns false if that changes nothing: what the wish gained at the closing's own prices is the
 * closing's rounding, and stays allowed. */
static bool bar_wish(Convex *convex, const Wish *wish)
{
    const Asset *asset = wish->asset;
    double members_a_mw = 1 / asset->size_mw;
    convex_add_column(
        convex, &(ColumnSpec){.high_mw = INFINITY, .price = wish->change.cost * members_a_mw});
    for (int t = 0; t < asset->period_count; t++) {
        for (int e = 0; fabs(wish->change.mw[t]) > EDGE_MW && e < asset->effect_count; e++)
            convex_add_entry(convex, asset->effects[e].good->first_row + t,
                             asset->effects[e].factor * wish->change.mw[t] * members_a_mw);
        if (asset->reserve != NULL && fabs(wish->change.reserve_mw[t]) > EDGE_MW)
            convex_add_entry(convex, asset->reserve->first_row + t,
                             wish->change.reserve_mw[t] * members_a_mw);
    }
    return wish->gain > convex_newest_gain(convex) * asset->size_mw;
}

static bool bar_wishes(Review *review)
{
    Board *board = review->board;
    for (int a = 0; a < board->market->area_count; a++)
        review->arenas[a] = arena_new();
    board_each_area(board, hear_task, review);
    bool barred = false;
    for (int a = 0; a < board->market->area_count; a++) {
        for (const Wish *wish = review->wishes[a]; wish != NULL; wish = wish->next)
            barred |= bar_wish(board->closing, wish);
        arena_free(review->arenas[a]);
    }
    return barred;
}

static void lower_prices(Board *board, bool mix)
{
    Arena *arena = arena_new();
    Review review = {board, mix, ARENA_ARRAY(arena, Wish *, board->market->area_count),
                     ARENA_ARRAY(arena, Arena *, board->market->area_count)};
    bool wished = true;
    for (int tries = 0; board->closed_exactly && wished && tries < TRIES_MAX; tries++) {
        convex_least_prices(board->closing, board_scale(board), RANK_THIRD);
        wished = bar_wishes(&review);
    }
    /* Failing that, the prices that assets answer to stay the closing's own. */
    if (wished)
        convex_least_prices(board->closing, board_scale(board), RANK_FIRST);
    arena_free(arena);
}

/* Digits beyond the closing's own accuracy are noise. Returns the steps in one unit of money. */
static double price_steps(const Board *board)
{
    double steps = 1;
    while (10 * steps * convex_exact_price(board_scale(board)) <= 1)
        steps *= 10;
    return steps;
}

static void write_rounded(const Board *board, const Good *good, double *prices)
{
    for (int t = 0; t < board->period_count; t++)
        prices[t] = on_grid(good->own_price[t], price_steps(board));
}

/* Nor may noise take a price below that of spill, at which an area would want without limit. */
static void write_energy_prices(const Board *board, const Good *energy, double *prices)
{
    double spill_price = board->market->rules.spill_price;
    write_rounded(board, energy, prices);
    for (int t = 0; t < board->period_count; t++)
        if (fabs(energy->own_price[t] + spill_price) <= 10 / price_steps(board))
            prices[t] = -spill_price;
}

static void write_area(const Board *board, const AreaState *state, Pricing which, AreaResult *area)
{
    int period_count = board->period_count;
    size_t size = period_count * sizeof(double);
    AreaPrices prices = area_prices(area, which);
    AreaMultipliers *multipliers =
        which == PRICING_CONVEX_HULL ? &area->hull_multipliers : &area->multipliers;
    multipliers->given = true;
    write_energy_prices(board, &state->goods[GOOD_ENERGY], prices.energy);
    if (state->account->outbound_count > 0)
        write_rounded(board, &state->sales, prices.certificate);
    memcpy(multipliers->delivered_certificate_price, state->goods[GOOD_CERTIFICATES_IN].own_price,
           size);
    for (int k = 0; k < state->area->security_count; k++)
        write_rounded(board, &state->goods[TRADED_GOODS + k], multipliers->security_price[k]);
    if (state->reserve != NULL)
        write_rounded(board, state->reserve, multipliers->reserve_price);
    for (int t = 0; t < period_count; t++)
        multipliers->quota_price[t] = area_quota_price(state, t);
}

void board_copy_prices(const Board *board, Pricing which, Result *result)
{
    for (int a = 0; a < board->market->area_count; a++)
        write_area(board, &board->areas[a], which, &result->areas[a]);
    for (int c = 0; c < board->market->corridor_count; c++)
        write_rounded(board, &board->corridors[c], corridor_price(&result->corridors[c], which));
    if (which == PRICING_CONVEX_HULL)
        result->has_hull_prices = true;
}

void board_write_prices(Board *board, Pricing which, Result *result)
{
    lower_prices(board, which == PRICING_CONVEX_HULL);
    board_copy_prices(board, which, result);
}
