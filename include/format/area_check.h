/* What a participant needs to check its own dispatch against the prices, and nobody else's bid. */
#ifndef TGCD_FORMAT_AREA_CHECK_H
#define TGCD_FORMAT_AREA_CHECK_H

#include <jansson.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"

/* A market cut down to one area, its lines and their contracts; its neighbours keep only prices. */
typedef struct {
    Market *market;
    Result *result;
    int area;
    double regret_limit; /* the regret that the result states for the whole market */
} AreaCheck;

/* Builds the document that `tgcd verify-area` reads, from a frozen case and its result. Returns a
 * new reference, which may share values with both; NULL if they have no such area. */
json_t *area_check_build(const json_t *case_document, const json_t *result_document,
                         const char *area_id);

/* Reads such a document; NULL, with problems, if it is not one. */
AreaCheck *area_check_read(Arena *arena, const json_t *document, Problems *problems);

#endif
