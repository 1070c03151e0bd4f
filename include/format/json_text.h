/* JSON text to and from jansson's values. */
#ifndef TGCD_FORMAT_JSON_TEXT_H
#define TGCD_FORMAT_JSON_TEXT_H

#include <jansson.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/problems.h"

/* Parses UTF-8 or UTF-16, with or without a BOM, within the stated limits on nesting and on the
 * number of values. Duplicate keys are refused. Returns a new reference, or NULL with problems. */
json_t *json_text_parse(Arena *arena, const char *bytes, size_t size, Problems *problems);

/* The same with no limit on the number of values, for results, which far outgrow their cases. */
json_t *json_text_parse_large(Arena *arena, const char *bytes, size_t size, Problems *problems);

/* Compact text with sorted keys and the shortest numbers that read back the same: equal values
 * give equal bytes. `size` may be NULL. */
char *json_text_write(Arena *arena, const json_t *value, size_t *size);

#endif
