/* A result to and from JSON. */
#ifndef TGCD_FORMAT_RESULT_JSON_H
#define TGCD_FORMAT_RESULT_JSON_H

#include <jansson.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"
#include "model/result.h"

/* The result as text, with objects in id order. `size` may be NULL. */
char *result_write(Arena *arena, const Market *market, const Result *result, size_t *size);

/* Reads a result of this market's shape; NULL, with problems, if it has another. */
Result *result_read(Arena *arena, const Market *market, const json_t *document, Problems *problems);

#endif
