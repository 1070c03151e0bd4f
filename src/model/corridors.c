#include "model/corridors.h"

#include <stdlib.h>
#include <string.h>

#include "model/pricing.h"

static int compare_with_term(const void *line, const void *term)
{
    return *(const int *)line - ((const CorridorTerm *)term)->line;
}

double corridor_factor(const Corridor *corridor, int line)
{
    const CorridorTerm *term =
        bsearch(&line, corridor->terms, corridor->term_count, sizeof *term, compare_with_term);
    return term != NULL ? term->factor : 0;
}

void corridor_flow(const Market *market, const Result *result, const Corridor *corridor,
                   double *flow_mw)
{
    memset(flow_mw, 0, market->period_count * sizeof *flow_mw);
    for (int k = 0; k < corridor->term_count; k++) {
        const CorridorTerm *term = &corridor->terms[k];
        for (int t = 0; t < market->period_count; t++)
            flow_mw[t] += term->factor * result->lines[term->line].flow_mw[t];
    }
}

void corridor_charge(const Market *market, const Result *result, Pricing pricing, int line,
                     double *price)
{
    memset(price, 0, market->period_count * sizeof *price);
    for (int c = 0; c < market->corridor_count; c++) {
        double factor = corridor_factor(&market->corridors[c], line);
        for (int t = 0; factor != 0 && t < market->period_count; t++)
            price[t] += factor * corridor_price(&result->corridors[c], pricing)[t];
    }
}
