/* Each kind of party adds its indifferences to the inquiry. */
#ifndef TGCD_EXPLAIN_PARTIES_H
#define TGCD_EXPLAIN_PARTIES_H

#include "inquiry.h"

/* Those of one area. */
void find_steps(Inquiry *inquiry, int area);
void find_units(Inquiry *inquiry, int area);
void find_stores(Inquiry *inquiry, int area);
void find_reservoirs(Inquiry *inquiry, int area);
void find_penalties(Inquiry *inquiry, int area);

/* Those of all lines and corridors. */
void find_lines(Inquiry *inquiry);

/* Lists what keeps an area's energy price apart from its neighbours' in a period. */
void list_barriers(Inquiry *inquiry, int area, int period, PriceReason *reason);

#endif
