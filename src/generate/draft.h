/* A case while it is being drawn. Random draws never share an expression, whose order C leaves
 * open, so every compiler gives the same market. */
#ifndef TGCD_GENERATE_DRAFT_H
#define TGCD_GENERATE_DRAFT_H

#include "base/rng.h"
#include "generate/generate.h"

enum { HOURS = 24 };

typedef struct {
    int unit_count;
    double size_mw;    /* about its units' capacity; loads and lines are drawn to this scale */
    double fuel_price; /* power flows from cheap fuel to dear */
    bool empty;        /* it only passes power on */
    double obliged_mw; /* the most that contracts and line limits may force it to send */
} Province;

typedef struct {
    Rng rng;
    bool has[SHAPE_COUNT];
    bool varied; /* draws on the rarer fields */
    int period_count, province_count;
    Province *provinces;
} Draft;

static inline double draw(Draft *draft, double low, double high)
{
    return rng_between(&draft->rng, low, high);
}

static inline bool chance(Draft *draft, double probability)
{
    return rng_unit(&draft->rng) < probability;
}

/* As chance(), but never in a realistic market. */
static inline bool rarely(Draft *draft, double probability)
{
    return draft->varied && chance(draft, probability);
}

/* Sets a field to a number rounded to hundredths. */
void set_number(json_t *object, const char *key, double value);

/* A new object whose id is the prefix and a number counted from 1. */
json_t *new_item(const char *prefix, int index);

/* A series through one value an hour, in straight lines between them. */
json_t *smooth_series(const Draft *draft, const double *hourly);

/* A series that is `usual` but for a random run of hours, in which it is `during`. */
json_t *series_with_spell(Draft *draft, double usual, double during);

/* Adds the lines and contracts to the case, and notes what each province is obliged to send. */
void draw_network(Draft *draft, json_t *document);

/* A province's units; their capacity is returned in `capacity_mw`. */
json_t *draw_units(Draft *draft, const Province *province, double *capacity_mw);

/* A province as an area, with its forecast and bid. */
json_t *draw_area(Draft *draft, int index);

/* Adds parts to a case that is otherwise whole. */
void draw_parts(Draft *draft, Parts parts, json_t *document);

#endif
