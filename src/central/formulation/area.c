/* An area's balance, and the last resorts that always let it hold. */
#include <math.h>

#include "formulation.h"

static double security_factor(const SecurityLimit *limit, PowerKind kind)
{
    if (kind == POWER_DEMAND_FORGONE)
        return limit->load;
    return kind == POWER_GREEN ? limit->renewable : limit->thermal;
}

void add_power(Formulation *formulation, int area, int period, PowerKind kind, double factor,
               int column)
{
    const Area *data = &formulation->market->areas[area];
    const AreaPlaces *places = &formulation->areas[area];
    programme_add_to_row(&formulation->programme, places->balance_rows + period, factor, column);
    for (int s = 0; s < data->security_count; s++)
        programme_add_to_row(&formulation->programme, places->security_rows[s] + period,
                             factor * security_factor(&data->security[s], kind), column);
    if (kind == POWER_GREEN)
        add_green_output(formulation, area, period, factor, column);
}

void add_unit_power(Formulation *formulation, int area, int unit, int period, double factor,
                    int column)
{
    const Area *data = &formulation->market->areas[area];
    const AreaPlaces *places = &formulation->areas[area];
    programme_add_to_row(&formulation->programme, places->balance_rows + period, factor, column);
    for (int s = 0; s < data->security_count; s++)
        programme_add_to_row(&formulation->programme, places->security_rows[s] + period,
                             factor * data->security[s].unit_factors[unit], column);
}

double thermal_price(const Formulation *formulation, const double *duals, int area, int unit,
                     int period)
{
    const Area *data = &formulation->market->areas[area];
    const AreaPlaces *places = &formulation->areas[area];
    double worth = duals[places->balance_rows + period];
    for (int s = 0; s < data->security_count; s++) {
        const SecurityLimit *limit = &data->security[s];
        worth += duals[places->security_rows[s] + period] *
                 (unit == ABSENT ? limit->thermal : limit->unit_factors[unit]);
    }
    return worth / formulation->market->period_hours;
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

static void open_balance(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const double *load_mw = formulation->market->areas[area].load_mw;
    AreaPlaces *places = &formulation->areas[area];
    places->net_export = add_series(formulation, "export", 0, NULL);
    places->balance_rows = programme->row_count;
    for (int t = 0; t < formulation->market->period_count; t++) {
        programme->columns[places->net_export + t].low = -INFINITY;
        programme_add_row(programme, "balance", t, load_mw[t], load_mw[t]);
        programme_add_term(programme, -1, places->net_export + t);
    }
}

static void add_last_resorts(Formulation *formulation, int area)
{
    const Market *market = formulation->market;
    const Rules *rules = &market->rules;
    AreaPlaces *places = &formulation->areas[area];
    places->lost =
        add_series(formulation, "lost", rules->lost_load_price, market->areas[area].load_mw);
    places->spill = add_series(formulation, "spill", rules->spill_price, NULL);
    places->unbacked = ABSENT;
    bool has_obligations =
        formulation->accounts[area].outbound_count > 0 || market->areas[area].storage_count > 0;
    if (formulation->allow_unbacked && has_obligations)
        places->unbacked = add_series(formulation, "unbacked",
                                      rules->lost_load_price + rules->violation_price, NULL);
    for (int t = 0; t < market->period_count; t++) {
        add_power(formulation, area, t, POWER_DEMAND_FORGONE, 1, places->lost + t);
        if (places->unbacked != ABSENT)
            add_power(formulation, area, t, POWER_DEMAND_FORGONE, 1, places->unbacked + t);
        programme_add_to_row(&formulation->programme, places->balance_rows + t, -1,
                             places->spill + t);
    }
}

void formulate_area(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    programme->owner = arena_printf(programme->arena, "a%d", area + 1);
    formulation->areas[area].units =
        ARENA_ARRAY(programme->arena, UnitPlaces, formulation->market->areas[area].unit_count);
    open_balance(formulation, area);
    formulate_security(formulation, area);
    formulate_certificates(formulation, area);
    formulate_reserve(formulation, area);
    formulate_offers(formulation, area);
    formulate_storage(formulation, area);
    add_last_resorts(formulation, area);
}
