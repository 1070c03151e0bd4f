/* Finds the indifferences of a party whose periods hang together. If the least nudge to the prices
 * changes its best plan, it is indifferent between the two plans. */
#ifndef TGCD_EXPLAIN_NUDGING_H
#define TGCD_EXPLAIN_NUDGING_H

#include "inquiry.h"

/* A party sells energy, and may sell one thing more: each has a place for every period. */
enum { ENERGY = 0, SECOND = PERIODS_MAX, PLACES = 2 * PERIODS_MAX };

typedef struct {
    double mw[PLACES];
    bool on[PERIODS_MAX];
} Plan;

typedef struct {
    const void *self;
    bool priced[PLACES]; /* the places whose worth is to be nudged */
    /* Fills an empty plan with the best one, were each place worth `nudge` more. */
    void (*respond)(const void *self, const double *nudge, Plan *plan);
    /* Drafts what the first plan earns beyond the second, and keeps that if it is nothing. */
    bool (*compare)(Inquiry *inquiry, const void *self, const Plan *one, const Plan *other);
} Party;

/* Adds enough of the party's indifferences that all the others follow from them. */
void nudge_party(Inquiry *inquiry, const Party *party);

/* Marks the first `count` places as priced. */
void price_energy(Party *party, int count);

/* In how many periods two plans' energy differs. */
int periods_apart(const Plan *one, const Plan *other);

/* Whether two quantities differ by more than arithmetic explains. */
bool mw_differ(double one_mw, double other_mw);

#endif
