#include <math.h>

#include "formulation.h"

Formulation formulation_new(Arena *arena, const Market *market, const Result *result)
{
    return (Formulation){.market = market,
                         .result = result,
                         .accounts = area_accounts(arena, market, result),
                         .last_resort_weight = 1,
                         .programme = {.arena = arena},
                         .areas = ARENA_ARRAY(arena, AreaPlaces, market->area_count),
                         .lines = ARENA_ARRAY(arena, LinePlaces, market->line_count),
                         .corridor_rows = ARENA_ARRAY(arena, int, market->corridor_count)};
}

double period_cost(const Formulation *formulation, double price)
{
    const Market *market = formulation->market;
    bool is_last_resort = fabs(price) >= market->rules.lost_load_price;
    return price * market->period_hours * (is_last_resort ? formulation->last_resort_weight : 1);
}

int add_series(Formulation *formulation, const char *kind, double price, const double *high_mw)
{
    int periods = formulation->market->period_count;
    int first = programme_add_columns(&formulation->programme, kind, periods,
                                      period_cost(formulation, price), INFINITY);
    for (int t = 0; high_mw != NULL && t < periods; t++)
        formulation->programme.columns[first + t].high = high_mw[t];
    return first;
}

int add_rows(Formulation *formulation, const char *kind, double low, double high)
{
    int first = formulation->programme.row_count;
    for (int t = 0; t < formulation->market->period_count; t++)
        programme_add_row(&formulation->programme, kind, t, low, high);
    return first;
}

/* The duals of these rows are the area's prices. */
static void join_area(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const AreaAccount *account = &formulation->accounts[area];
    AreaPlaces *places = &formulation->areas[area];
    places->energy_rows = programme->row_count;
    for (int t = 0; t < formulation->market->period_count; t++) {
        int row = programme_add_row(programme, "energy", t, 0, 0);
        programme->rows[row].price_rank = RANK_ENERGY_PRICES;
        programme_add_term(programme, 1, places->net_export + t);
        add_inflows(formulation, area, t);
        for (int i = 0; i < account->outbound_count; i++)
            programme_add_term(programme, -1, formulation->lines[account->outbound[i]].flow + t);
    }
    places->certificate_rows = account->outbound_count > 0 ? programme->row_count : ABSENT;
    for (int t = 0; account->outbound_count > 0 && t < formulation->market->period_count; t++) {
        int row = programme_add_row(programme, "certificates", t, 0, 0);
        programme->rows[row].price_rank = RANK_CERTIFICATE_PRICES;
        programme_add_term(programme, 1, places->sold + t);
        for (int i = 0; i < account->outbound_count; i++)
            programme_add_term(programme, -1, formulation->lines[account->outbound[i]].green + t);
    }
}

void formulate_grid(Formulation *formulation)
{
    for (int l = 0; l < formulation->market->line_count; l++)
        formulate_line(formulation, l);
    formulate_corridors(formulation);
    for (int a = 0; a < formulation->market->area_count; a++) {
        formulate_area(formulation, a);
        join_area(formulation, a);
    }
}

void formulate_free_market(Formulation *formulation)
{
    const Market *market = formulation->market;
    formulate_grid(formulation);
    for (int l = 0; l < market->line_count; l++)
        formulate_free_changes(formulation, l);
    for (int a = 0; a < market->area_count; a++)
        for (int u = 0; u < market->areas[a].unit_count; u++)
            formulate_free_unit(formulation, a, u);
}

void formulate_planned_market(Formulation *formulation, const Plans *plans)
{
    formulate_grid(formulation);
    for (int l = 0; l < formulation->market->line_count; l++)
        formulate_planned_changes(formulation, l, plans->changes[l]);
    for (int a = 0; a < formulation->market->area_count; a++)
        formulate_planned_units(formulation, a, plans);
}
