#include <math.h>

#include "formulation.h"

void formulate_security(Formulation *formulation, int area)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    const Area *data = &market->areas[area];
    AreaPlaces *places = &formulation->areas[area];
    places->security_rows = ARENA_ARRAY(programme->arena, int, data->security_count);
    for (int s = 0; s < data->security_count; s++) {
        const SecurityLimit *limit = &data->security[s];
        const char *kind = arena_printf(programme->arena, "security%d", s + 1);
        int excess = add_series(formulation, arena_printf(programme->arena, "excess%d", s + 1),
                                market->rules.violation_price, NULL);
        places->security_rows[s] = programme->row_count;
        for (int t = 0; t < market->period_count; t++) {
            programme_add_row(programme, kind, t, -INFINITY,
                              limit->limit_mw[t] + limit->load * data->load_mw[t]);
            programme_add_term(programme, -limit->import, places->net_export + t);
            programme_add_term(programme, -1, excess + t);
        }
    }
}
