#include "game/moves.h"

#include "base/numbers.h"

static double net_cost(const void *context, int period, double mw)
{
    const PriceTaker *taker = context;
    return unit_hourly_cost(taker->kind->unit, mw) - taker->price[period] * mw;
}

void price_taker_look(PriceTaker *taker)
{
    const Unit *unit = taker->kind->unit;
    Outlook *outlook = &taker->outlook;
    outlook->cost = net_cost;
    outlook->context = taker;
    for (int t = 0; t < taker->kind->period_count; t++) {
        double mw = 0;
        for (int s = 0; s < unit->step_count && unit->steps[s].price < taker->price[t]; s++)
            mw = unit->steps[s].to_mw;
        outlook->wanted_mw[t] = clamp(mw, unit->min_mw, unit->available_mw[t]);
        outlook->start_extra[t] = outlook->stop_extra[t] = 0;
    }
}
