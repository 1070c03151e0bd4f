#include "worth.h"

#include <math.h>

Part held_certificate_part(const Inquiry *inquiry, int area, int period)
{
    const Area *holder = &inquiry->market->areas[area];
    Part quota = price_part(inquiry, TERM_QUOTA_PRICE, area, period);
    if (quota.term.value <= holder->certificate_floor + SAME_PRICE)
        return given_part(TERM_CERTIFICATE_FLOOR, NULL, holder->certificate_floor);
    if (quota.term.value >= holder->quota.penalty - SAME_PRICE)
        return given_part(TERM_QUOTA_PENALTY, NULL, holder->quota.penalty);
    return quota;
}

/* A certificate that may be sold is worth the better of selling and holding it. */
static Part saleable_certificate_part(const Inquiry *inquiry, int area, int period)
{
    Part held = held_certificate_part(inquiry, area, period);
    Part sold = price_part(inquiry, TERM_CERTIFICATE_PRICE, area, period);
    bool sells = inquiry->accounts[area].outbound_count > 0;
    return sells && sold.term.value > held.term.value + SAME_PRICE ? sold : held;
}

static double security_factor(const SecurityLimit *limit, Maker maker)
{
    switch (maker.role) {
    case ROLE_UNIT:
        return limit->unit_factors[maker.unit];
    case ROLE_THERMAL:
        return limit->thermal;
    case ROLE_GREEN:
        return limit->renewable;
    case ROLE_LOAD:
        return limit->load;
    default:
        return 0;
    }
}

/* A MWh made at home also saves importing one, so it is credited with the import's factor. */
void add_energy_worth(Inquiry *inquiry, Maker maker, int period, double mw)
{
    const Area *area = &inquiry->market->areas[maker.area];
    draft_add(inquiry, price_part(inquiry, TERM_ENERGY_PRICE, maker.area, period), mw);
    for (int s = 0; s < area->security_count; s++) {
        const SecurityLimit *limit = &area->security[s];
        Part price = security_part(inquiry, maker.area, s, period);
        if (price.term.value > 0)
            draft_add(inquiry, price, mw * (limit->import - security_factor(limit, maker)));
    }
    if (maker.role == ROLE_GREEN)
        draft_add(inquiry, saleable_certificate_part(inquiry, maker.area, period), mw);
}

void energy_worth(Inquiry *inquiry, Maker maker, double *worth)
{
    for (int t = 0; t < inquiry->market->period_count; t++) {
        draft_begin(inquiry, CAUSE_UNEXPLAINED, NULL);
        add_energy_worth(inquiry, maker, t, 1);
        worth[t] = indifference_sum(&inquiry->draft);
    }
}

static void add_on_arrival(Inquiry *inquiry, Part part, double mw)
{
    part.on_arrival = true;
    draft_add(inquiry, part, mw);
}

/* Only while a limit on certificates received binds is their worth a price of its own. */
void add_arrival_worth(Inquiry *inquiry, int area, int period, double mw)
{
    const Rules *rules = &inquiry->market->rules;
    Part delivered = price_part(inquiry, TERM_DELIVERED_CERTIFICATE_PRICE, area, period);
    Part used = rules->certificate_transit ? saleable_certificate_part(inquiry, area, period)
                                           : held_certificate_part(inquiry, area, period);
    double premium = delivered.term.value - used.term.value;
    bool misses_minimum = fabs(premium - rules->violation_price) <= SAME_PRICE;
    add_on_arrival(inquiry, misses_minimum || fabs(premium) <= SAME_PRICE ? used : delivered, mw);
    if (misses_minimum)
        add_on_arrival(inquiry, given_part(TERM_VIOLATION_PRICE, NULL, rules->violation_price), mw);
}
