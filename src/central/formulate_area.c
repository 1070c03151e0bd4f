#include <math.h>

#include "base/numbers.h"
#include "formulation.h"

typedef struct {
    Formulation *formulation;
    Programme *programme;
    const Market *market;
    int index;
    const Area *area;
    const AreaAccount *account;
    AreaPlaces *places;
} AreaModel;

/* A run of columns at `price` a MWh, each up to its `high_mw` (NULL: unlimited). */
static int add_series(const AreaModel *model, const char *kind, double price, const double *high_mw)
{
    int first = programme_add_columns(model->programme, kind, model->market->period_count,
                                      price * model->market->period_hours, INFINITY);
    for (int t = 0; high_mw != NULL && t < model->market->period_count; t++)
        model->programme->columns[first + t].high = high_mw[t];
    return first;
}

static int *add_offers(const AreaModel *model, const char *side, const Offer *offers, int count,
                       double sign)
{
    Arena *arena = model->programme->arena;
    int *firsts = ARENA_ARRAY(arena, int, count);
    for (int s = 0; s < count; s++) {
        firsts[s] = add_series(model, arena_printf(arena, "%s%d", side, s + 1), 0, offers[s].mw);
        for (int t = 0; t < model->market->period_count; t++)
            model->programme->columns[firsts[s] + t].cost =
                sign * offers[s].price[t] * model->market->period_hours;
    }
    return firsts;
}

static void add_area_columns(const AreaModel *model)
{
    static const double NONE_MW[PERIODS_MAX] = {0};
    const Area *area = model->area;
    const Rules *rules = &model->market->rules;
    AreaPlaces *places = model->places;
    places->renewable = add_series(model, "renewable", area->renewable_price, area->renewables_mw);
    places->sell = add_offers(model, "sell", area->sell, area->sell_count, 1);
    places->buy = add_offers(model, "buy", area->buy, area->buy_count, -1);
    places->lost = add_series(model, "lost", rules->lost_load_price, area->load_mw);
    places->unbacked = ABSENT;
    if (model->formulation->allow_unbacked && model->account->outbound_count > 0)
        places->unbacked =
            add_series(model, "unbacked", rules->lost_load_price + rules->violation_price, NULL);
    places->spill = add_series(model, "spill", rules->spill_price, NULL);
    places->net_export = add_series(model, "export", 0, NULL);
    for (int t = 0; t < model->market->period_count; t++)
        model->programme->columns[places->net_export + t].low = -INFINITY;
    places->sold =
        add_series(model, "sold", 0, model->account->outbound_count > 0 ? NULL : NONE_MW);
    places->bought = add_series(
        model, "bought", 0, model->account->inbound_count > 0 ? area->certificate_max_mw : NONE_MW);
}

static void add_sell_steps(const AreaModel *model, int t, bool green, double factor)
{
    for (int s = 0; s < model->area->sell_count; s++) {
        if (model->area->sell[s].green == green)
            programme_add_term(model->programme, factor, model->places->sell[s] + t);
    }
}

static void add_green_output(const AreaModel *model, int t, double factor)
{
    programme_add_term(model->programme, factor, model->places->renewable + t);
    add_sell_steps(model, t, true, factor);
}

/* Served demand less the forecast load, which the row's limit takes. */
static void add_demand_change(const AreaModel *model, int t, double factor)
{
    for (int b = 0; b < model->area->buy_count; b++)
        programme_add_term(model->programme, factor, model->places->buy[b] + t);
    programme_add_term(model->programme, -factor, model->places->lost + t);
    if (model->places->unbacked != ABSENT)
        programme_add_term(model->programme, -factor, model->places->unbacked + t);
}

static void add_balance_rows(const AreaModel *model)
{
    const Area *area = model->area;
    for (int t = 0; t < model->market->period_count; t++) {
        programme_add_row(model->programme, "balance", t, area->load_mw[t], area->load_mw[t]);
        for (int u = 0; u < area->unit_count; u++)
            add_unit_output(model->formulation, model->index, u, t, 1);
        add_sell_steps(model, t, false, 1);
        add_green_output(model, t, 1);
        add_demand_change(model, t, -1);
        programme_add_term(model->programme, -1, model->places->spill + t);
        programme_add_term(model->programme, -1, model->places->net_export + t);
    }
}

static void add_certificate_trade_rows(const AreaModel *model)
{
    Programme *programme = model->programme;
    model->places->reserve_rows = programme->row_count;
    for (int t = 0; t < model->market->period_count; t++) {
        programme_add_row(programme, "reserve", t, model->account->reserved_mw[t], INFINITY);
        add_green_output(model, t, 1);
        programme_add_term(programme, -1, model->places->sold + t);
    }
    model->places->delivery_rows = programme->row_count;
    for (int t = 0; t < model->market->period_count; t++) {
        programme_add_row(programme, "delivery", t, 0, 0);
        programme_add_term(programme, -1, model->places->bought + t);
        for (int i = 0; i < model->account->inbound_count; i++) {
            int l = model->account->inbound[i];
            programme_add_term(programme, 1 - model->market->lines[l].loss,
                               model->formulation->lines[l].green + t);
        }
    }
}

static void add_quota_rows(const AreaModel *model)
{
    Programme *programme = model->programme;
    const Area *area = model->area;
    double hours = model->market->period_hours;
    int count = area->quota.by_period ? model->market->period_count : 1;
    int span = model->market->period_count / count;
    int missing =
        programme_add_columns(programme, "missing", count, area->quota.penalty * hours, INFINITY);
    int spare = programme_add_columns(programme, "spare", count, -area->certificate_floor * hours,
                                      INFINITY);
    model->places->quota_rows = programme->row_count;
    for (int i = 0, t = 0; i < count; i++) {
        double owed_mw = -sum_of(&model->account->certificates_mw[t], span);
        programme_add_row(programme, "quota", i, owed_mw, owed_mw);
        programme_add_term(programme, 1, missing + i);
        programme_add_term(programme, -1, spare + i);
        for (; t < (i + 1) * span; t++) {
            add_green_output(model, t, 1);
            programme_add_term(programme, 1, model->places->bought + t);
            programme_add_term(programme, -1, model->places->sold + t);
        }
    }
}

static void add_certificate_minimum_rows(const AreaModel *model)
{
    const double *minimum_mw = model->area->certificate_min_mw;
    if (sum_of(minimum_mw, model->market->period_count) <= 0)
        return;
    int missed = add_series(model, "missed", model->market->rules.violation_price, NULL);
    for (int t = 0; t < model->market->period_count; t++) {
        programme_add_row(model->programme, "minimum", t, minimum_mw[t], INFINITY);
        programme_add_term(model->programme, 1, model->places->bought + t);
        programme_add_term(model->programme, 1, missed + t);
    }
}

static void add_security_rows(const AreaModel *model, int s)
{
    Programme *programme = model->programme;
    const SecurityLimit *limit = &model->area->security[s];
    const char *kind = arena_printf(programme->arena, "security%d", s + 1);
    int excess = add_series(model, arena_printf(programme->arena, "excess%d", s + 1),
                            model->market->rules.violation_price, NULL);
    model->places->security_rows[s] = programme->row_count;
    for (int t = 0; t < model->market->period_count; t++) {
        programme_add_row(programme, kind, t, -INFINITY,
                          limit->limit_mw[t] + limit->load * model->area->load_mw[t]);
        for (int u = 0; u < model->area->unit_count; u++)
            add_unit_output(model->formulation, model->index, u, t, limit->unit_factors[u]);
        add_sell_steps(model, t, false, limit->thermal);
        add_green_output(model, t, limit->renewable);
        add_demand_change(model, t, -limit->load);
        programme_add_term(programme, -limit->import, model->places->net_export + t);
        programme_add_term(programme, -1, excess + t);
    }
}

void formulate_area(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    AreaModel model = {formulation,
                       programme,
                       market,
                       area,
                       &market->areas[area],
                       &formulation->accounts[area],
                       &formulation->areas[area]};
    model.places->units = ARENA_ARRAY(programme->arena, UnitPlaces, model.area->unit_count);
    model.places->security_rows = ARENA_ARRAY(programme->arena, int, model.area->security_count);
    for (int u = 0; u < model.area->unit_count; u++) {
        programme->owner = arena_printf(programme->arena, "a%du%d", area + 1, u + 1);
        model.places->units[u] = formulate_unit(programme, market, &model.area->units[u]);
    }
    programme->owner = arena_printf(programme->arena, "a%d", area + 1);
    add_area_columns(&model);
    add_balance_rows(&model);
    add_certificate_trade_rows(&model);
    add_quota_rows(&model);
    add_certificate_minimum_rows(&model);
    for (int s = 0; s < model.area->security_count; s++)
        add_security_rows(&model, s);
}
