/* An inquiry into a result's prices. Every price is set by an indifference: a change of plan that
 * would earn some party nothing at these prices, and so is an equation that the prices satisfy. */
#ifndef TGCD_EXPLAIN_INQUIRY_H
#define TGCD_EXPLAIN_INQUIRY_H

#include "explain/price_reasons.h"
#include "model/accounts.h"
#include "model/pricing.h"

/* Prices this near count as equal: above their rounding in a result, below that on publication. */
#define SAME_PRICE 0.004

/* A term of an indifference. Income has a positive factor, and cost a negative one. */
typedef struct {
    Term term;
    int unknown;     /* its number if it is a price or a multiplier, and else NOWHERE */
    bool on_arrival; /* part of what a certificate is worth to the line's receiver */
} Part;

typedef struct {
    Cause cause;
    const char *id;
    const Line *line; /* if it is a line's */
    const UnitResult *plans;
    int part_count, part_room;
    Part *parts;
} Indifference;

typedef struct {
    Arena *arena;
    const Market *market;
    const Result *result;
    const AreaAccount *accounts;
    int *first_unknown; /* of each area, and then of the corridors */
    int unknown_count;
    Indifference draft;
    int found_count, found_room;
    Indifference *found;
} Inquiry;

/* An inquiry that has found nothing yet. */
Inquiry *inquiry_new(Arena *arena, const Market *market, const Result *result);

/* An area's prices under the result's pricing rule, before the price limits. */
AreaPrices inquiry_prices(const Inquiry *inquiry, int area);

/* One of an area's prices with a factor of 1: any TermCode before TERM_SECURITY_PRICE. */
Part price_part(const Inquiry *inquiry, TermCode code, int area, int period);

/* The same for a security limit's price, and a corridor's. */
Part security_part(const Inquiry *inquiry, int area, int limit, int period);
Part corridor_part(const Inquiry *inquiry, int corridor, int period);

/* A figure of the case. */
Part given_part(TermCode code, const char *id, double value);

/* Empties the draft, for a new indifference or just a sum. */
void draft_begin(Inquiry *inquiry, Cause cause, const char *id);

/* Adds a part times a factor, to its like if the draft has one. */
void draft_add(Inquiry *inquiry, Part part, double factor);

/* A copy of the draft, without the parts that have cancelled out. */
Indifference draft_copy(Inquiry *inquiry);

/* Keeps a copy of the draft if it adds up to nothing, and returns it; else NULL. */
Indifference *draft_keep(Inquiry *inquiry);

/* Keeps the indifference between two parts, if they are equal. */
void keep_if_equal(Inquiry *inquiry, Cause cause, Part one, Part other);

/* What the parts add up to. */
double indifference_sum(const Indifference *indifference);

/* The factor of an unknown in it. */
double factor_of(const Indifference *indifference, int unknown);

/* Whether solving it for an unknown gives that price back closely enough to explain it. */
bool gives_back(const Indifference *indifference, int unknown);

#endif
