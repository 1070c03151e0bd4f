/* Invented markets of any size, for tests and benchmarks. */
#ifndef TGCD_GENERATE_GENERATE_H
#define TGCD_GENERATE_GENERATE_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    SHAPE_REALISTIC, /* provinces of coal, hydro, wind and sun on an ordinary day */
    SHAPE_MIXED,     /* a random choice of those below */
    SHAPE_SCARCITY,
    SHAPE_SURPLUS,
    SHAPE_NEGATIVE_PRICES,
    SHAPE_CONGESTION,
    SHAPE_HOLDS,
    SHAPE_OUTAGES,
    SHAPE_TRANSIT,
    SHAPE_NEAR_TIES,
    SHAPE_COUNT,
} Shape;

/* What a market of any shape may have besides. */
typedef enum {
    PARTS_NONE,
    PARTS_MIXED, /* a random choice of those below */
    PARTS_ALL,
    PARTS_RESERVE,
    PARTS_STORAGE,
    PARTS_RESERVOIRS,
    PARTS_COLD_STARTS, /* with start and stop limits */
    PARTS_TWO_WAY_TIES,
    PARTS_CORRIDORS,
    PARTS_CERTIFICATE_TRANSIT,
    PARTS_LOOK_AHEAD,
    PARTS_HULL_PRICING,
    PARTS_COUNT,
} Parts;

typedef struct {
    uint64_t seed;
    Shape shape;
    int area_count;     /* at least 1 */
    int unit_count;     /* in the whole market */
    int period_minutes; /* 60, 30 or 15; it changes only how finely the same day is drawn */
} Recipe;

/* A valid case, as a new reference; the same for the same recipe. Every shape but the realistic
 * one also draws on the rarer fields: security limits, certificate limits, must-run and so on. */
json_t *generate_case(const Recipe *recipe);

/* That same case, with parts added. */
json_t *generate_case_with(const Recipe *recipe, Parts parts);

/* Names on the command line. */
const char *shape_name(Shape shape);
const char *parts_name(Parts parts);

#endif
