/* Text that grows at its end, with quick decimal numbers. */
#ifndef TGCD_FORMAT_TEXT_BUFFER_H
#define TGCD_FORMAT_TEXT_BUFFER_H

#include <stddef.h>

#include "base/arena.h"

/* Start one as `TextBuffer buffer = {.arena = arena}`. Once added to, `bytes` ends in a NUL. */
typedef struct {
    Arena *arena;
    char *bytes;
    size_t size, capacity;
} TextBuffer;

/* Makes room for `size` more bytes, so that adding them copies nothing. */
void text_buffer_reserve(TextBuffer *buffer, size_t size);

/* Add bytes, and a string. */
void text_buffer_add_bytes(TextBuffer *buffer, const char *bytes, size_t size);
void text_buffer_add(TextBuffer *buffer, const char *text);

/* Adds a finite number rounded to `decimals` (0 to 9) places, with no trailing zero and no -0. */
void text_buffer_add_fixed(TextBuffer *buffer, double value, int decimals);

/* Adds a finite number in the fewest digits that read back the same, with no -0. */
void text_buffer_add_exact(TextBuffer *buffer, double value);

/* Adds UTF-8 text as a quoted JSON string. */
void text_buffer_add_json_string(TextBuffer *buffer, const char *text);

#endif
