/* Lets Cbc reconsider some of a result's choices, keeping the rest. */
#ifndef TGCD_CENTRAL_NEIGHBOURHOOD_H
#define TGCD_CENTRAL_NEIGHBOURHOOD_H

#include <stdbool.h>

#include "model/market.h"
#include "model/result.h"

typedef struct {
    bool *units_open; /* a series for each unit, area by area: where its state may change */
    bool lines_open;  /* held lines may change in other periods */
    double gap;       /* the search stops once it is this close */
    double deadline_s;
} Neighbourhood;

/* Looks for a schedule that costs less than `result`, with bounded work. If it finds one, it writes
 * the units' plans and the lines' flows into `found` and returns true. `lower_bound` gets what it
 * proves about the neighbourhood, or -INFINITY. */
bool central_search_near(const Market *market, const Result *result,
                         const Neighbourhood *neighbourhood, Result *found, double *lower_bound);

#endif
