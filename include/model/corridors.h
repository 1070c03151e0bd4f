/* What the lines' flows mean for corridors, and the corridors' prices for lines. */
#ifndef TGCD_MODEL_CORRIDORS_H
#define TGCD_MODEL_CORRIDORS_H

#include "model/result.h"

/* The factor of the line with this index; 0 if it is not in the corridor. */
double corridor_factor(const Corridor *corridor, int line);

/* Fills a series with the sum of factor x flow over the corridor's lines. */
void corridor_flow(const Market *market, const Result *result, const Corridor *corridor,
                   double *flow_mw);

/* Fills a series with what a MWh sent over a line uses of corridors, at one set of their prices. */
void corridor_charge(const Market *market, const Result *result, Pricing pricing, int line,
                     double *price);

#endif
