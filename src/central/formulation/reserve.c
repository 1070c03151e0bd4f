#include <math.h>

#include "formulation.h"
#include "model/limits.h"

void formulate_reserve(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    AreaPlaces *places = &formulation->areas[area];
    bool needed = false;
    for (int t = 0; t < market->period_count; t++)
        needed = needed || area_reserve_mw(&market->areas[area], t) > 0;
    places->reserve_short = places->reserve_rows = ABSENT;
    if (!needed)
        return;
    places->reserve_short =
        add_series(formulation, "lacking", market->rules.reserve_shortfall_price, NULL);
    places->reserve_rows = programme->row_count;
    for (int t = 0; t < market->period_count; t++) {
        int row = programme_add_row(programme, "reserve", t,
                                    area_reserve_mw(&market->areas[area], t), INFINITY);
        programme->rows[row].price_rank = RANK_LIMIT_PRICES;
        programme_add_term(programme, 1, places->reserve_short + t);
    }
}

void add_reserve(Formulation *formulation, int area, int period, double factor, int column)
{
    int rows = formulation->areas[area].reserve_rows;
    if (rows != ABSENT)
        programme_add_to_row(&formulation->programme, rows + period, factor, column);
}

double reserve_price(const Formulation *formulation, const double *duals, int area, int period)
{
    int rows = formulation->areas[area].reserve_rows;
    return rows == ABSENT ? 0 : fmax(duals[rows + period], 0) / formulation->market->period_hours;
}
