#include <math.h>

#include "formulation.h"
#include "model/limits.h"

Formulation formulation_new(Arena *arena, const Market *market, const Result *result)
{
    return (Formulation){.market = market,
                         .result = result,
                         .accounts = area_accounts(arena, market, result),
                         .programme = {.arena = arena},
                         .areas = ARENA_ARRAY(arena, AreaPlaces, market->area_count),
                         .lines = ARENA_ARRAY(arena, LinePlaces, market->line_count)};
}

static void add_rise(Programme *programme, const LinePlaces *places, int t)
{
    programme_add_term(programme, 1, places->flow + t);
    programme_add_term(programme, t > 0 ? -1 : 0, places->flow + t - 1);
}

/* The flow moves only in a period marked as a change, and those are at least a hold apart. */
static void add_hold(Programme *programme, int periods, LineLimits limits, LinePlaces *places)
{
    places->change = programme_add_columns(programme, "change", periods, 0, 0);
    for (int t = 1; t < periods; t++) {
        Column *change = &programme->columns[places->change + t];
        change->whole = true;
        change->high = t >= limits.hold_periods && t <= periods - limits.hold_periods;
        programme_add_row(programme, "rise", t, -INFINITY, 0);
        add_rise(programme, places, t);
        programme_add_term(programme, -limits.ramp_mw, places->change + t);
        programme_add_row(programme, "fall", t, 0, INFINITY);
        add_rise(programme, places, t);
        programme_add_term(programme, limits.ramp_mw, places->change + t);
        programme_add_row(programme, "hold", t, -INFINITY, 1);
        for (int s = t; s > 0 && s > t - limits.hold_periods; s--)
            programme_add_term(programme, 1, places->change + s);
    }
}

static void add_line_ramps(Programme *programme, const Market *market, const Line *line,
                           LinePlaces *places)
{
    LineLimits limits = line_limits(market, line);
    if (line->has_initial) {
        programme_add_row(programme, "ramp", 0, line->initial_mw - limits.ramp_mw,
                          line->initial_mw + limits.ramp_mw);
        add_rise(programme, places, 0);
    }
    if (limits.hold_periods > 1) {
        add_hold(programme, market->period_count, limits, places);
        return;
    }
    for (int t = 1; t < market->period_count && isfinite(line->ramp_mw_per_hour); t++) {
        programme_add_row(programme, "ramp", t, -limits.ramp_mw, limits.ramp_mw);
        add_rise(programme, places, t);
    }
}

void formulate_line(Formulation *formulation, int line)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Line *data = &market->lines[line];
    LinePlaces *places = &formulation->lines[line];
    int periods = market->period_count;
    double tariff = data->tariff * (1 - data->loss) * market->period_hours;
    double fine = data->green_only ? market->rules.violation_price * market->period_hours : 0;
    programme->owner = arena_printf(programme->arena, "l%d", line + 1);
    places->green = programme_add_columns(programme, "green", periods, tariff, INFINITY);
    places->other = programme_add_columns(programme, "other", periods, tariff + fine, INFINITY);
    places->flow = programme_add_columns(programme, "flow", periods, 0, 0);
    places->change = ABSENT;
    for (int t = 0; t < periods; t++) {
        double contract_mw = formulation->result->lines[line].contract_mw[t];
        programme->columns[places->flow + t].low = data->min_mw[t];
        programme->columns[places->flow + t].high = data->max_mw[t];
        programme_add_row(programme, "parts", t, contract_mw, contract_mw);
        programme_add_term(programme, 1, places->flow + t);
        programme_add_term(programme, -1, places->green + t);
        programme_add_term(programme, -1, places->other + t);
    }
    add_line_ramps(programme, market, data, places);
}

void add_inflows(Formulation *formulation, int area, int period)
{
    const AreaAccount *account = &formulation->accounts[area];
    for (int i = 0; i < account->inbound_count; i++) {
        int l = account->inbound[i];
        programme_add_term(&formulation->programme, 1 - formulation->market->lines[l].loss,
                           formulation->lines[l].flow + period);
    }
}

static void join_area(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const AreaAccount *account = &formulation->accounts[area];
    AreaPlaces *places = &formulation->areas[area];
    places->energy_rows = programme->row_count;
    for (int t = 0; t < formulation->market->period_count; t++) {
        programme_add_row(programme, "energy", t, 0, 0);
        programme_add_term(programme, 1, places->net_export + t);
        add_inflows(formulation, area, t);
        for (int i = 0; i < account->outbound_count; i++)
            programme_add_term(programme, -1, formulation->lines[account->outbound[i]].flow + t);
    }
    for (int t = 0; t < formulation->market->period_count; t++) {
        programme_add_row(programme, "certificates", t, 0, 0);
        programme_add_term(programme, 1, places->sold + t);
        for (int i = 0; i < account->outbound_count; i++)
            programme_add_term(programme, -1, formulation->lines[account->outbound[i]].green + t);
    }
}

void formulate_market(Formulation *formulation)
{
    for (int l = 0; l < formulation->market->line_count; l++)
        formulate_line(formulation, l);
    for (int a = 0; a < formulation->market->area_count; a++) {
        formulate_area(formulation, a);
        join_area(formulation, a);
    }
}
