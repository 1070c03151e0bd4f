#include <math.h>

#include "base/numbers.h"
#include "formulation.h"

static int quota_row(const Formulation *formulation, int area, int period)
{
    return formulation->areas[area].quota_rows +
           (formulation->market->areas[area].quota.by_period ? period : 0);
}

void add_green_output(Formulation *formulation, int area, int period, double factor, int column)
{
    Programme *programme = &formulation->programme;
    programme_add_to_row(programme, formulation->areas[area].green_rows + period, factor, column);
    programme_add_to_row(programme, quota_row(formulation, area, period), factor, column);
}

static void open_quota(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Area *data = &market->areas[area];
    int count = data->quota.by_period ? market->period_count : 1;
    int span = market->period_count / count;
    int missing = programme_add_columns(programme, "missing", count,
                                        period_cost(formulation, data->quota.penalty), INFINITY);
    int spare = programme_add_columns(programme, "spare", count,
                                      -period_cost(formulation, data->certificate_floor), INFINITY);
    formulation->areas[area].quota_rows = programme->row_count;
    for (int i = 0; i < count; i++) {
        double owed_mw = -sum_of(&formulation->accounts[area].certificates_mw[i * span], span);
        programme_add_row(programme, "quota", i, owed_mw, owed_mw);
        programme_add_term(programme, 1, missing + i);
        programme_add_term(programme, -1, spare + i);
    }
}

static void add_purchases(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const AreaAccount *account = &formulation->accounts[area];
    AreaPlaces *places = &formulation->areas[area];
    places->bought = add_series(formulation, "bought", 0, market->areas[area].certificate_max_mw);
    places->delivery_rows = programme->row_count;
    for (int t = 0; t < market->period_count; t++) {
        int bought = places->bought + t;
        programme_add_row(programme, "delivery", t, 0, 0);
        programme_add_term(programme, -1, bought);
        for (int i = 0; i < account->inbound_count; i++) {
            int l = account->inbound[i];
            programme_add_term(programme, 1 - market->lines[l].loss,
                               formulation->lines[l].green + t);
        }
        programme_add_to_row(programme, quota_row(formulation, area, t), 1, bought);
        if (market->rules.certificate_transit)
            programme_add_to_row(programme, places->green_rows + t, 1, bought);
    }
}

static void add_minimum(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const double *minimum_mw = market->areas[area].certificate_min_mw;
    if (sum_of(minimum_mw, market->period_count) <= 0)
        return;
    int missed = add_series(formulation, "missed", market->rules.violation_price, NULL);
    for (int t = 0; t < market->period_count; t++) {
        programme_add_row(programme, "minimum", t, minimum_mw[t], INFINITY);
        programme_add_term(programme, 1, formulation->areas[area].bought + t);
        programme_add_term(programme, 1, missed + t);
    }
}

void formulate_certificates(Formulation *formulation, int area)
{
    static const double NONE_MW[PERIODS_MAX] = {0};
    const AreaAccount *account = &formulation->accounts[area];
    AreaPlaces *places = &formulation->areas[area];
    open_quota(formulation, area);
    places->sold = add_series(formulation, "sold", 0, account->outbound_count > 0 ? NULL : NONE_MW);
    places->green_rows = formulation->programme.row_count;
    for (int t = 0; t < formulation->market->period_count; t++) {
        programme_add_row(&formulation->programme, "green", t, account->reserved_mw[t], INFINITY);
        add_green_output(formulation, area, t, -1, places->sold + t);
    }
    add_purchases(formulation, area);
    add_minimum(formulation, area);
}
