#include "game/good.h"

#include <math.h>

Good good_new(Arena *arena, int period_count, double price, double stiffness)
{
    return (Good){
        .wanted_mw = arena_filled(arena, period_count, 0),
        .rank = RANK_THIRD,
        .own_price = arena_filled(arena, period_count, price),
        .price = arena_filled(arena, period_count, price),
        .stiffness = arena_filled(arena, period_count, stiffness),
        .opening_price = arena_filled(arena, period_count, price),
        .base_stiffness = stiffness,
        .carried_mw = arena_filled(arena, period_count, 0),
        .excess_mw = arena_filled(arena, period_count, 0),
        .excess_sum_mw = arena_filled(arena, period_count, 0),
        .moved_mw = arena_filled(arena, period_count, 0),
    };
}

void good_add_rows(Good *good, int period_count, bool posted, Convex *convex)
{
    good->first_row = convex_row_count(convex);
    for (int t = 0; t < period_count; t++) {
        double wanted_mw = good->wanted_mw[t] + (posted ? good->carried_mw[t] : 0);
        convex_add_row(
            convex,
            &(RowSpec){.price = &good->own_price[t],
                       .low_mw = wanted_mw,
                       .high_mw = good->is_limit ? INFINITY : wanted_mw,
                       .posted_price = posted ? good->price[t] : good->own_price[t],
                       .stiffness = posted ? good->stiffness[t] : FIRMNESS * good->base_stiffness,
                       .rank = good->rank,
                       .is_soft = posted});
    }
}
