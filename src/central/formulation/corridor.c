#include <math.h>

#include "formulation.h"

void formulate_corridors(Formulation *formulation)
{
    Programme *programme = &formulation->programme;
    const Market *market = formulation->market;
    for (int c = 0; c < market->corridor_count; c++) {
        const Corridor *corridor = &market->corridors[c];
        programme->owner = arena_printf(programme->arena, "c%d", c + 1);
        int excess = add_series(formulation, "excess", market->rules.violation_price, NULL);
        formulation->corridor_rows[c] = programme->row_count;
        for (int t = 0; t < market->period_count; t++) {
            int row = programme_add_row(programme, "limit", t, -INFINITY, corridor->max_mw[t]);
            programme->rows[row].price_rank = RANK_LIMIT_PRICES;
            programme_add_term(programme, -1, excess + t);
            for (int k = 0; k < corridor->term_count; k++)
                programme_add_term(programme, corridor->terms[k].factor,
                                   formulation->lines[corridor->terms[k].line].flow + t);
        }
    }
}
