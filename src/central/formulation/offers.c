/* Renewables, and sell and buy steps. */
#include <math.h>

#include "formulation.h"

static int add_offered(Formulation *formulation, int area, const char *name, const Offer *offer,
                       PowerKind kind)
{
    double sign = kind == POWER_DEMAND_FORGONE ? -1 : 1;
    int first = add_series(formulation, name, 0, offer->mw);
    for (int t = 0; t < formulation->market->period_count; t++) {
        Column *column = &formulation->programme.columns[first + t];
        column->cost = sign * period_cost(formulation, offer->price[t]);
        column->tie = (TieBreak){RANK_OFFERS, .size = offer->mw[t]};
        add_power(formulation, area, t, kind, sign, first + t);
    }
    return first;
}

static int add_sell_step(Formulation *formulation, int area, int s)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Offer *offer = &market->areas[area].sell[s];
    int first = add_offered(formulation, area, arena_printf(programme->arena, "sell%d", s + 1),
                            offer, offer->green ? POWER_GREEN : POWER_THERMAL);
    if (offer->has_max_mwh) {
        programme_add_row(programme, "reservoir", s, -INFINITY, offer->max_mwh);
        for (int t = 0; t < market->period_count; t++)
            programme_add_term(programme, market->period_hours, first + t);
    }
    return first;
}

void formulate_offers(Formulation *formulation, int area)
{
    Arena *arena = formulation->programme.arena;
    const Area *data = &formulation->market->areas[area];
    AreaPlaces *places = &formulation->areas[area];
    Offer renewables = {
        .mw = data->renewables_mw,
        .price = arena_filled(arena, formulation->market->period_count, data->renewable_price)};
    places->renewable = add_offered(formulation, area, "renewable", &renewables, POWER_GREEN);
    places->sell = ARENA_ARRAY(arena, int, data->sell_count);
    for (int s = 0; s < data->sell_count; s++)
        places->sell[s] = add_sell_step(formulation, area, s);
    places->buy = ARENA_ARRAY(arena, int, data->buy_count);
    for (int b = 0; b < data->buy_count; b++)
        places->buy[b] = add_offered(formulation, area, arena_printf(arena, "buy%d", b + 1),
                                     &data->buy[b], POWER_DEMAND_FORGONE);
}
