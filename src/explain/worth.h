/* What a MWh or a certificate is worth inside an area, added to the inquiry's draft. */
#ifndef TGCD_EXPLAIN_WORTH_H
#define TGCD_EXPLAIN_WORTH_H

#include "inquiry.h"

/* Whose MWh it is, which decides how it counts in security limits and whether it is green. */
typedef struct {
    int area;
    enum { ROLE_UNIT, ROLE_THERMAL, ROLE_GREEN, ROLE_LOAD, ROLE_SPILL } role;
    int unit; /* for ROLE_UNIT */
} Maker;

/* Adds the worth of `mw` more supply, or less demand. */
void add_energy_worth(Inquiry *inquiry, Maker maker, int period, double mw);

/* The same for 1 MW in each period, as numbers. It uses up the draft. */
void energy_worth(Inquiry *inquiry, Maker maker, double *worth);

/* Adds the worth of `mw` more spot certificates arriving over a line. */
void add_arrival_worth(Inquiry *inquiry, int area, int period, double mw);

/* What a certificate held is worth: the floor, the penalty, or the quota's price between them. */
Part held_certificate_part(const Inquiry *inquiry, int area, int period);

#endif
