/* JSON written straight into text, for documents too large to build as jansson's values. */
#ifndef TGCD_FORMAT_JSON_WRITER_H
#define TGCD_FORMAT_JSON_WRITER_H

#include <stdbool.h>

#include "format/text_buffer.h"

/* Each takes the member's key, or NULL in a list, and adds any comma needed before it. */

/* Starts an object with "{" or a list with "["; the caller adds the closing bracket. */
void put_open(TextBuffer *out, const char *key, const char *bracket);

/* A string, a flag, a number (null unless it is finite) and a list of numbers. */
void put_text(TextBuffer *out, const char *key, const char *text);
void put_flag(TextBuffer *out, const char *key, bool flag);
void put_number(TextBuffer *out, const char *key, double value, int decimals);
void put_numbers(TextBuffer *out, const char *key, const double *values, int count, int decimals);

#endif
