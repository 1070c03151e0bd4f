/* Finds every indifference, gives each price its own, and solves that for the price. */
#include "explain/price_reasons.h"

#include <math.h>

#include "assignment.h"
#include "base/grid.h"
#include "parties.h"

typedef struct {
    Inquiry *inquiry;
    const Setter *setters;
    int area;
} Reader;

/* Of a range of prices that holds zero, zero is the least. */
static void find_zeros(Inquiry *inquiry, int area)
{
    for (int t = 0; t < inquiry->market->period_count; t++) {
        for (TermCode code = TERM_ENERGY_PRICE; code <= TERM_RESERVE_PRICE; code++) {
            draft_begin(inquiry, CAUSE_LEAST_OF_RANGE, NULL);
            draft_add(inquiry, price_part(inquiry, code, area, t), 1);
            draft_keep(inquiry);
        }
    }
}

static void find_all(Inquiry *inquiry)
{
    for (int a = 0; a < inquiry->market->area_count; a++) {
        find_units(inquiry, a);
        find_steps(inquiry, a);
        find_reservoirs(inquiry, a);
        find_stores(inquiry, a);
        find_penalties(inquiry, a);
        find_zeros(inquiry, a);
    }
    find_lines(inquiry);
}

/* Whether the receiver's certificates are at its floor or its penalty is part of its bid. */
static void add_buyer_value(PriceReason *reason, int buyer, double amount)
{
    Term *term = reason->terms;
    while (term < reason->terms + reason->term_count && term->code != TERM_BUYER_CERTIFICATE_VALUE)
        term++;
    if (term == reason->terms + reason->term_count)
        reason->terms[reason->term_count++] =
            (Term){TERM_BUYER_CERTIFICATE_VALUE, NULL, buyer, NOWHERE, .factor = 1};
    term->value += amount;
}

/* A neighbour's prices are shown at their face, and what the line's loss makes of them apart. */
static void add_terms(const Indifference *setter, Part price, PriceReason *reason)
{
    const Line *line = setter->line;
    bool sends = line != NULL && line->from == price.term.area;
    double kept = line != NULL ? 1 - line->loss : 1;
    double over_line = sends ? kept : 1 / kept;
    Term loss = {TERM_LOSS, setter->id, NOWHERE, NOWHERE, .factor = over_line - 1};
    double factor = factor_of(setter, price.unknown);
    for (const Part *part = setter->parts; part < setter->parts + setter->part_count; part++) {
        Term term = part->term;
        term.factor /= -factor;
        if (part->unknown == price.unknown)
            continue;
        if (part->on_arrival && sends) {
            add_buyer_value(reason, line->to, term.factor * term.value);
            continue;
        }
        if (term.area != NOWHERE && term.area != price.term.area && !term.linked) {
            term.factor /= over_line;
            loss.value += term.factor * term.value;
        }
        if (term.value != 0 || part->unknown != NOWHERE || setter->part_count == 2)
            reason->terms[reason->term_count++] = term;
    }
    if (loss.factor * loss.value != 0)
        reason->terms[reason->term_count++] = loss;
}

static Cause cause_for(const Indifference *setter, Term price)
{
    if (setter->cause != CAUSE_IMPORT)
        return setter->cause;
    if (price.code != TERM_ENERGY_PRICE)
        return CAUSE_CERTIFICATE_TRADE;
    return setter->line->from == price.area ? CAUSE_EXPORT : CAUSE_IMPORT;
}

static PriceReason reason_for(const Reader *reader, Part price, double published)
{
    Setter setter = reader->setters[price.unknown];
    const Indifference *found = setter.indifference;
    PriceReason reason = {
        .price = published,
        .at_price_limit = fabs(published - price.term.value) > 1.0 / STEPS_PER_PRICE,
    };
    if (found == NULL)
        return reason;
    reason.cause = cause_for(found, price.term);
    reason.id = found->id;
    reason.plans = found->plans;
    reason.range = setter.range;
    reason.terms = ARENA_ARRAY(reader->inquiry->arena, Term, found->part_count);
    add_terms(found, price, &reason);
    return reason;
}

static PriceReason *reasons_for(const Reader *reader, TermCode code, const double *published)
{
    Inquiry *inquiry = reader->inquiry;
    PriceReason *reasons = ARENA_ARRAY(inquiry->arena, PriceReason, inquiry->market->period_count);
    for (int t = 0; t < inquiry->market->period_count; t++) {
        reasons[t] = reason_for(reader, price_part(inquiry, code, reader->area, t), published[t]);
        if (code == TERM_ENERGY_PRICE)
            list_barriers(inquiry, reader->area, t, &reasons[t]);
    }
    return reasons;
}

static bool holds_reserve(const Market *market, const Area *area)
{
    bool holds = false;
    for (int t = 0; t < market->period_count; t++)
        holds |= area->reserve_share * area->load_mw[t] + area->reserve_mw[t] > 0;
    return holds;
}

AreaReasons explain_prices(Arena *arena, const Market *market, const Result *result, int area)
{
    Inquiry *inquiry = inquiry_new(arena, market, result);
    find_all(inquiry);
    Reader reader = {inquiry, assign_setters(inquiry), area};
    const AreaResult *own = &result->areas[area];
    AreaReasons reasons = {.energy = reasons_for(&reader, TERM_ENERGY_PRICE, own->energy_price)};
    if (inquiry->accounts[area].outbound_count > 0)
        reasons.certificate = reasons_for(&reader, TERM_CERTIFICATE_PRICE, own->certificate_price);
    if (holds_reserve(market, &market->areas[area]))
        reasons.reserve = reasons_for(&reader, TERM_RESERVE_PRICE, own->reserve_price);
    if (market->areas[area].quota.share > 0)
        reasons.quota = reasons_for(&reader, TERM_QUOTA_PRICE,
                                    inquiry_prices(inquiry, area).multipliers->quota_price);
    return reasons;
}
