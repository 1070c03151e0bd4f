/* An area can send no more than it has to spare. With their holds relaxed, its lines would follow
 * that limit in many small moves. Held flows cannot: they keep under the lowest limit of the
 * periods nearby, unless one of them changes on the way there, or load is shed. A ceiling is that
 * rule for one period, as a row:
 *
 *     net export <= spare_mw + freed_mw x (the lines' changes) + lost load where it counts */
#ifndef TGCD_GAME_CEILING_H
#define TGCD_GAME_CEILING_H

#include "convex/convex.h"

typedef struct Ceiling {
    int period, lowest_period;
    double spare_mw;               /* in the lowest period */
    double freed_mw[PERIODS_MAX];  /* by a change into each period */
    bool counts_loss[PERIODS_MAX]; /* the periods whose limit it rests on */
    double price;
    int row; /* in the programme last built */
    struct Ceiling *next;
} Ceiling;

/* Each of these takes the first of a list, which may be NULL. */
void ceilings_add_rows(Ceiling *ceilings, double stiffness, Convex *convex);

/* Put the newest column into their rows: one that brings the area `factor` MW over a held line, one
 * that counts as `share` of a change, and lost load. */
void ceilings_enter_import(const Ceiling *ceilings, int period, double factor, Convex *convex);
void ceilings_enter_change(const Ceiling *ceilings, int period, double share, Convex *convex);
void ceilings_enter_loss(const Ceiling *ceilings, int period, Convex *convex);

/* Whether a change into this period raises any of them. */
bool ceilings_heed_change(const Ceiling *ceilings, int period);

#endif
