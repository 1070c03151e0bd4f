/* What an area pays when it falls short, and what its own certificates are worth to it. */
#include "parties.h"
#include "worth.h"

static void try_last_resorts(Inquiry *inquiry, int area, int period)
{
    const Rules *rules = &inquiry->market->rules;
    draft_begin(inquiry, CAUSE_LOST_LOAD, NULL);
    add_energy_worth(inquiry, (Maker){area, .role = ROLE_LOAD}, period, 1);
    draft_add(inquiry, given_part(TERM_LOST_LOAD_PRICE, NULL, rules->lost_load_price), -1);
    draft_keep(inquiry);

    draft_begin(inquiry, CAUSE_SPILL, NULL);
    add_energy_worth(inquiry, (Maker){area, .role = ROLE_SPILL}, period, 1);
    draft_add(inquiry, given_part(TERM_SPILL_PRICE, NULL, rules->spill_price), 1);
    draft_keep(inquiry);

    keep_if_equal(inquiry, CAUSE_RESERVE_SHORTFALL,
                  price_part(inquiry, TERM_RESERVE_PRICE, area, period),
                  given_part(TERM_RESERVE_SHORTFALL_PRICE, NULL, rules->reserve_shortfall_price));
    for (int s = 0; s < inquiry->market->areas[area].security_count; s++)
        keep_if_equal(inquiry, CAUSE_BROKEN_LIMIT, security_part(inquiry, area, s, period),
                      given_part(TERM_VIOLATION_PRICE, NULL, rules->violation_price));
}

static void try_certificates(Inquiry *inquiry, int area, int period)
{
    Part held = held_certificate_part(inquiry, area, period);
    Part quota = price_part(inquiry, TERM_QUOTA_PRICE, area, period);
    if (quota.term.period == period)
        keep_if_equal(inquiry, CAUSE_OWN_CERTIFICATES, quota, held);
    if (inquiry->accounts[area].outbound_count > 0)
        keep_if_equal(inquiry, CAUSE_OWN_CERTIFICATES,
                      price_part(inquiry, TERM_CERTIFICATE_PRICE, area, period), held);
}

void find_penalties(Inquiry *inquiry, int area)
{
    for (int t = 0; t < inquiry->market->period_count; t++) {
        try_last_resorts(inquiry, area, t);
        try_certificates(inquiry, area, t);
    }
}
