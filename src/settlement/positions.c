/* Reserve and stores work inside their own area, so they are valued but nobody is paid. */
#include "books.h"

#include "model/limits.h"

ReservePosition reserve_position(const Books *books, int area_index)
{
    const Market *market = books->market;
    const AreaResult *plan = &books->result->areas[area_index];
    ReservePosition position = {.short_mwh = energy_mwh(market, plan->reserve_short_mw)};
    Bill worth = {0};
    for (int t = 0; t < market->period_count; t++) {
        double required_mw = area_reserve_mw(&market->areas[area_index], t);
        position.required_mwh += required_mw * market->period_hours;
        bill_add(books->till, &worth, required_mw - plan->reserve_short_mw[t],
                 period_minutes(market), plan->reserve_price[t]);
    }
    position.worth_fen = bill_total(books->till, worth);
    return position;
}

StorePosition *store_positions(const Books *books, int area_index)
{
    const Market *market = books->market;
    const AreaResult *plan = &books->result->areas[area_index];
    int count = market->areas[area_index].storage_count;
    StorePosition *positions = ARENA_ARRAY(books->arena, StorePosition, count);
    for (int s = 0; s < count; s++) {
        const StorageResult *run = &plan->storage[s];
        Bill earned = {0};
        for (int t = 0; t < market->period_count; t++)
            bill_add(books->till, &earned, run->discharge_mw[t] - run->charge_mw[t],
                     period_minutes(market), plan->energy_price[t]);
        positions[s] =
            (StorePosition){energy_mwh(market, run->charge_mw),
                            energy_mwh(market, run->discharge_mw), bill_total(books->till, earned)};
    }
    return positions;
}
