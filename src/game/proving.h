/* The proof runs beside the search, on the hull's board. The search leaves orders for it, which it
 * carries out in turn; so its bound does not depend on which of the two is the quicker. */
#ifndef TGCD_GAME_PROVING_H
#define TGCD_GAME_PROVING_H

#include "hull_prices.h"

typedef struct Proving Proving;

/* It aims at a proven `gap`. `mix_cost` is about the hull's bound. */
Proving *proving_new(HullPrices *hull, const Solving *solving, double gap, double mix_cost);

/* Orders a proof of plans that cost `cost`, with its share of the search's `work` so far. */
void proving_order(Proving *proving, double cost, double work);

/* Waits for all orders, and returns the bound; -INFINITY if none was needed or affordable. */
double proving_await(Proving *proving);

/* The same, and frees it. */
double proving_end(Proving *proving);

#endif
