/* The rules that keep last resorts last. Each forbids two things at once, which no linear programme
 * can say, so where a solution does both, one of them is surcharged until it gives way. */
#ifndef TGCD_CENTRAL_LAST_RESORTS_H
#define TGCD_CENTRAL_LAST_RESORTS_H

#include "formulation/formulation.h"

typedef struct LastResorts LastResorts;

/* For a whole planned market; it lives in the programme's arena. */
LastResorts *last_resorts_new(Formulation *formulation);

/* Sets the programme's surcharges against what these values breach; false if none changed. */
bool last_resorts_press(LastResorts *rules, const double *values);

/* Puts a row in place of each surcharge, which caps its column at these values. They stay optimal.
 * False if there were no surcharges. */
bool last_resorts_cap(LastResorts *rules, const double *values);

/* Marks the lines and stores whose caps have a price at these duals. */
void last_resorts_mark(const LastResorts *rules, const double *duals, Result *result);

#endif
