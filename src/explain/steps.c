/* Steps and renewables decide each period by itself: they are indifferent at their own price. */
#include "parties.h"
#include "worth.h"

static void try_price(Inquiry *inquiry, Cause cause, Maker maker, int period, Part price)
{
    draft_begin(inquiry, cause, price.term.id);
    add_energy_worth(inquiry, maker, period, 1);
    draft_add(inquiry, price, -1);
    draft_keep(inquiry);
}

static void try_step(Inquiry *inquiry, Cause cause, Maker maker, const Offer *step)
{
    TermCode code = cause == CAUSE_BUY_STEP ? TERM_BID : TERM_OFFER;
    for (int t = 0; t < inquiry->market->period_count; t++) {
        if (step->mw[t] > 0)
            try_price(inquiry, cause, maker, t, given_part(code, step->id, step->price[t]));
    }
}

void find_steps(Inquiry *inquiry, int area)
{
    const Area *own = &inquiry->market->areas[area];
    for (int t = 0; t < inquiry->market->period_count; t++) {
        if (own->renewables_mw[t] > 0)
            try_price(inquiry, CAUSE_RENEWABLES, (Maker){area, .role = ROLE_GREEN}, t,
                      given_part(TERM_RENEWABLE_PRICE, NULL, own->renewable_price));
    }
    for (const Offer *step = own->sell; step < own->sell + own->sell_count; step++) {
        Maker maker = {area, .role = step->green ? ROLE_GREEN : ROLE_THERMAL};
        if (!step->has_max_mwh)
            try_step(inquiry, CAUSE_SELL_STEP, maker, step);
    }
    for (int b = 0; b < own->buy_count; b++)
        try_step(inquiry, CAUSE_BUY_STEP, (Maker){area, .role = ROLE_LOAD}, &own->buy[b]);
}
