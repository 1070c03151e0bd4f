#include "format/reasons.h"

#include <math.h>
#include <string.h>

#include "format/json_writer.h"
#include "model/pricing.h"

/* Factors can be small beside their values, as that of a start cost is. */
enum { MONEY_DECIMALS = 2, MW_DECIMALS = 3, PRICE_DECIMALS = 4, FACTOR_DECIMALS = 9 };

typedef struct {
    const char *code, *text;
} Wording;

static const Wording CAUSES[CAUSE_COUNT] = {
    [CAUSE_UNEXPLAINED] = {"unexplained", "Nobody is indifferent at this price, so it is no "
                                          "equilibrium."},
    [CAUSE_UNIT_OFFER] = {"unit_offer", "Your own unit's offer sets it."},
    [CAUSE_UNIT_RAMP] = {"unit_ramp", "Your own unit sets it. Its ramp joins several periods, "
                                      "which together pay its offer."},
    [CAUSE_UNIT_COMMITMENT] = {"unit_commitment",
                               "Your own unit sets it. Two on/off plans earn it the same, so its "
                               "start and no-load costs are in the price."},
    [CAUSE_SELL_STEP] = {"sell_step", "Your own sell step sets it."},
    [CAUSE_BUY_STEP] = {"buy_step", "Your own buy step sets it."},
    [CAUSE_RENEWABLES] = {"renewables", "Your own renewables set it, at their price less what "
                                        "their certificates earn."},
    [CAUSE_RESERVOIR] = {"reservoir", "Your own sell step sets it. Its energy for the day is "
                                      "limited, and would earn as much in another period."},
    [CAUSE_STORE] = {"store", "Your own store sets it, by what the same energy costs or earns in "
                              "another period."},
    [CAUSE_LOST_LOAD] = {"lost_load", "Supply is short, so the price of lost load sets it."},
    [CAUSE_SPILL] = {"spill", "There is more power than can be used, so the price of spill sets "
                              "it."},
    [CAUSE_RESERVE_SHORTFALL] = {"reserve_shortfall", "Reserve is short, so the price of the "
                                                      "shortfall sets it."},
    [CAUSE_BROKEN_LIMIT] = {"broken_limit", "A limit is broken, so its fine sets it."},
    [CAUSE_OWN_CERTIFICATES] = {"own_certificates", "What a certificate is worth to your own area "
                                                    "sets it."},
    [CAUSE_IMPORT] = {"import", "Buying over a line sets it: the sender's price, with the loss "
                                "and the tariff."},
    [CAUSE_EXPORT] = {"export", "Selling over a line sets it: the receiver's price, less the loss "
                                "and the tariff."},
    [CAUSE_LINE_RAMP_OR_HOLD] = {"line_ramp_or_hold",
                                 "Trade over a line sets it. Its ramp or hold joins several "
                                 "periods, which break even together."},
    [CAUSE_CERTIFICATE_TRADE] = {"certificate_trade", "Trade in certificates over a line sets it."},
    [CAUSE_LEAST_OF_RANGE] = {"least_of_range", "Nothing is scarce. A range of prices would do, "
                                                "and the least is zero."},
};

static const char *const TERMS[TERM_COUNT] = {
    [TERM_ENERGY_PRICE] = "energy_price",
    [TERM_CERTIFICATE_PRICE] = "certificate_price",
    [TERM_RESERVE_PRICE] = "reserve_price",
    [TERM_QUOTA_PRICE] = "quota_price",
    [TERM_DELIVERED_CERTIFICATE_PRICE] = "delivered_certificate_price",
    [TERM_SECURITY_PRICE] = "security_price",
    [TERM_CORRIDOR_PRICE] = "corridor_price",
    [TERM_BUYER_CERTIFICATE_VALUE] = "buyer_certificate_value",
    [TERM_OFFER] = "offer",
    [TERM_BID] = "bid",
    [TERM_RENEWABLE_PRICE] = "renewable_price",
    [TERM_NO_LOAD_COST] = "no_load_cost",
    [TERM_START_COST] = "start_cost",
    [TERM_DISCHARGE_PRICE] = "discharge_price",
    [TERM_CERTIFICATE_FLOOR] = "certificate_floor",
    [TERM_QUOTA_PENALTY] = "quota_penalty",
    [TERM_LOSS] = "loss",
    [TERM_TARIFF] = "tariff",
    [TERM_LOST_LOAD_PRICE] = "lost_load_price",
    [TERM_SPILL_PRICE] = "spill_price",
    [TERM_VIOLATION_PRICE] = "violation_price",
    [TERM_RESERVE_SHORTFALL_PRICE] = "reserve_shortfall_price",
};

static const char *const BARRIERS[BARRIER_COUNT] = {
    [BARRIER_LINE_FULL] = "line_full",
    [BARRIER_LINE_MINIMUM] = "line_minimum",
    [BARRIER_LINE_RAMP_OR_HOLD] = "line_ramp_or_hold",
    [BARRIER_LINE_CLOSED] = "line_closed",
    [BARRIER_CORRIDOR_FULL] = "corridor_full",
};

static const Wording VERDICTS[UNIT_VERDICT_COUNT] = {
    [UNIT_RAN] = {"ran", "It ran."},
    [UNIT_OUTAGE] = {"outage", "It could not run: less than its minimum was available."},
    [UNIT_MINIMUM_DOWN_TIME] = {"minimum_down_time", "It could not run: its minimum down time had "
                                                     "not passed."},
    [UNIT_WOULD_LOSE] = {"would_lose", "At these prices it would have lost money by running."},
    [UNIT_SECURITY_LIMIT] = {"security_limit", "It would have gained by running, but for what its "
                                               "output costs under a security limit."},
    [UNIT_BREAKS_EVEN] = {"breaks_even", "At these prices running would have earned it nothing, "
                                         "and the market did not need it."},
    [UNIT_WOULD_GAIN] = {"would_gain", "At these prices it would have gained by running, but the "
                                       "clearing found no cheaper day with it on."},
};

int area_named(const Market *market, const char *id)
{
    for (int a = 0; a < market->area_count; a++) {
        if (strcmp(market->areas[a].id, id) == 0)
            return a;
    }
    return NOWHERE;
}

int unit_named(const Area *area, const char *id)
{
    for (int u = 0; u < area->unit_count; u++) {
        if (strcmp(area->units[u].id, id) == 0)
            return u;
    }
    return NOWHERE;
}

static void put_heading(TextBuffer *out, const Market *market, const Result *result, int area)
{
    put_open(out, NULL, "{");
    put_text(out, "date", date_format(market->date).text);
    put_text(out, "area", market->areas[area].id);
    put_text(out, "pricing", pricing_name(result->pricing));
}

static void put_place(TextBuffer *out, const Market *market, const char *id, int area)
{
    if (id != NULL)
        put_text(out, "id", id);
    if (area != NOWHERE)
        put_text(out, "area", market->areas[area].id);
}

static void put_plan(TextBuffer *out, const Market *market, const bool *on, const double *mw)
{
    put_open(out, "on", "[");
    for (int t = 0; t < market->period_count; t++)
        put_number(out, NULL, on[t], 0);
    text_buffer_add(out, "]");
    put_numbers(out, "mw", mw, market->period_count, MW_DECIMALS);
}

static void put_terms(TextBuffer *out, const Market *market, const PriceReason *reason)
{
    put_open(out, "terms", "[");
    for (int i = 0; i < reason->term_count; i++) {
        const Term *term = &reason->terms[i];
        put_open(out, NULL, "{");
        put_text(out, "code", TERMS[term->code]);
        put_place(out, market, term->id, term->area);
        if (term->period != NOWHERE)
            put_number(out, "period", term->period + 1, 0);
        if (term->linked)
            put_flag(out, "linked", true);
        if (term->code != TERM_BUYER_CERTIFICATE_VALUE) {
            put_number(out, "factor", term->factor, FACTOR_DECIMALS);
            put_number(out, "value", term->value, PRICE_DECIMALS);
        }
        put_number(out, "amount", term->factor * term->value, PRICE_DECIMALS);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

static void put_barriers(TextBuffer *out, const Market *market, const PriceReason *reason)
{
    put_open(out, "limits", "[");
    for (int i = 0; i < reason->barrier_count; i++) {
        const Barrier *barrier = &reason->barriers[i];
        put_open(out, NULL, "{");
        put_text(out, "code", BARRIERS[barrier->code]);
        put_place(out, market, barrier->id, barrier->neighbour);
        put_number(out, "margin", barrier->margin, MONEY_DECIMALS);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

static void put_reason(TextBuffer *out, const Market *market, const PriceReason *reason)
{
    put_number(out, "price", reason->price, PRICE_DECIMALS);
    put_text(out, "cause", CAUSES[reason->cause].code);
    put_place(out, market, reason->id, NOWHERE);
    put_text(out, "text", CAUSES[reason->cause].text);
    put_flag(out, "least_of_range", reason->range == RANGE_LEAST);
    if (reason->range == RANGE_ANY)
        put_flag(out, "one_of_range", true);
    if (reason->at_price_limit)
        put_number(out, "price_limit", reason->price, PRICE_DECIMALS);
    put_terms(out, market, reason);
    put_barriers(out, market, reason);
    if (reason->plans == NULL)
        return;
    put_open(out, "plans", "[");
    for (int i = 0; i < 2; i++) {
        put_open(out, NULL, "{");
        put_plan(out, market, reason->plans[i].on, reason->plans[i].mw);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

static void put_reasons(TextBuffer *out, const char *key, const Market *market,
                        const PriceReason *reasons)
{
    put_open(out, key, "[");
    for (int t = 0; reasons != NULL && t < market->period_count; t++) {
        put_open(out, NULL, "{");
        put_number(out, "period", t + 1, 0);
        put_reason(out, market, &reasons[t]);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

char *price_reasons_write(Arena *arena, const Market *market, const Result *result, int area)
{
    AreaReasons reasons = explain_prices(arena, market, result, area);
    TextBuffer *out = &(TextBuffer){.arena = arena};
    put_heading(out, market, result, area);
    put_reasons(out, "energy_price", market, reasons.energy);
    put_reasons(out, "certificate_price", market, reasons.certificate);
    put_reasons(out, "reserve_price", market, reasons.reserve);
    put_reasons(out, "quota_price", market, reasons.quota);
    text_buffer_add(out, "}\n");
    return out->bytes;
}

static void put_account(TextBuffer *out, const char *key, const Market *market,
                        const UnitAccount *account)
{
    if (account == NULL) {
        put_number(out, key, NAN, 0);
        return;
    }
    put_open(out, key, "{");
    put_plan(out, market, account->schedule.on, account->schedule.mw);
    put_number(out, "energy_mwh", account->energy_mwh, MW_DECIMALS);
    put_number(out, "energy_income", account->energy_income, MONEY_DECIMALS);
    put_number(out, "reserve_income", account->reserve_income, MONEY_DECIMALS);
    put_number(out, "security_income", account->security_income, MONEY_DECIMALS);
    put_number(out, "offer_cost", account->offer_cost, MONEY_DECIMALS);
    put_number(out, "no_load_cost", account->no_load_cost, MONEY_DECIMALS);
    put_number(out, "start_cost", account->start_cost, MONEY_DECIMALS);
    put_number(out, "profit", account->profit, MONEY_DECIMALS);
    text_buffer_add(out, "}");
}

static void put_verdict(TextBuffer *out, UnitVerdict verdict)
{
    put_text(out, "reason", VERDICTS[verdict].code);
    put_text(out, "text", VERDICTS[verdict].text);
}

char *unit_reasons_write(Arena *arena, const Market *market, const Result *result, int area,
                         int unit)
{
    const UnitReasons *reasons = explain_unit(arena, market, result, area, unit);
    TextBuffer *out = &(TextBuffer){.arena = arena};
    put_heading(out, market, result, area);
    put_text(out, "unit", market->areas[area].units[unit].id);
    put_verdict(out, reasons->verdict);
    put_account(out, "scheduled", market, &reasons->scheduled);
    put_account(out, "best_running", market, reasons->best_running);
    put_open(out, "periods", "[");
    for (int t = 0; t < market->period_count; t++) {
        put_open(out, NULL, "{");
        put_number(out, "period", t + 1, 0);
        put_verdict(out, reasons->periods[t].verdict);
        put_number(out, "profit_change", reasons->periods[t].profit_change, MONEY_DECIMALS);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]}\n");
    return out->bytes;
}
