/* The answers to a trader's questions, as JSON and as words. */
#ifndef TGCD_FORMAT_REASONS_H
#define TGCD_FORMAT_REASONS_H

#include "explain/price_reasons.h"
#include "explain/unit_reasons.h"

/* The documents that docs/questions.md describes. */
char *price_reasons_write(Arena *arena, const Market *market, const Result *result, int area);
char *unit_reasons_write(Arena *arena, const Market *market, const Result *result, int area,
                         int unit);

/* The index of an area, or of one of its units; NOWHERE if there is none with that id. */
int area_named(const Market *market, const char *id);
int unit_named(const Area *area, const char *id);

#endif
