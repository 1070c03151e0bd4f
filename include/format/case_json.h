/* Reads and validates a case and its parts. Every fault is listed, with its path and cause. */
#ifndef TGCD_FORMAT_CASE_JSON_H
#define TGCD_FORMAT_CASE_JSON_H

#include <jansson.h>
#include <stdbool.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"

/* The sorted market, which keeps no pointer into `document`; NULL if there are problems. */
Market *case_read(Arena *arena, const json_t *document, Problems *problems);

typedef enum {
    PART_RULES, /* with period_minutes */
    PART_AREA,  /* without forecast and bid */
    PART_LINE,
    PART_LINE_LIMITS, /* one day's overrides: any field of a line but id, from and to */
    PART_CONTRACT,
    PART_BID,
    PART_FORECAST,
    PART_DELIVERY,
    PART_CORRIDOR,
    PART_CORRIDOR_LIMITS, /* one day's overrides: any field of a corridor but id */
} CasePart;

/* What a part is checked against. */
typedef struct {
    const json_t *rules; /* a valid PART_RULES, or NULL for the defaults */
    const Date *date;    /* the delivery day, or NULL for standing data */
} PartContext;

/* Checks all that can be told from one part alone; references to other parts are left to
 * case_read. An area, line, corridor or contract must have its id. */
bool case_part_check(Arena *arena, CasePart part, const json_t *document,
                     const PartContext *context, Problems *problems);

#endif
