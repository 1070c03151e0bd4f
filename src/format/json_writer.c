#include "format/json_writer.h"

#include <math.h>
#include <string.h>

static void put_key(TextBuffer *out, const char *key)
{
    if (out->size > 0 && out->bytes[out->size - 1] != '{' && out->bytes[out->size - 1] != '[')
        text_buffer_add_bytes(out, ",", 1);
    if (key != NULL) {
        text_buffer_add_json_string(out, key);
        text_buffer_add_bytes(out, ":", 1);
    }
}

void put_open(TextBuffer *out, const char *key, const char *bracket)
{
    put_key(out, key);
    text_buffer_add(out, bracket);
}

void put_text(TextBuffer *out, const char *key, const char *text)
{
    put_key(out, key);
    text_buffer_add_json_string(out, text);
}

void put_flag(TextBuffer *out, const char *key, bool flag)
{
    put_key(out, key);
    text_buffer_add(out, flag ? "true" : "false");
}

void put_number(TextBuffer *out, const char *key, double value, int decimals)
{
    put_key(out, key);
    if (isfinite(value))
        text_buffer_add_fixed(out, value, decimals);
    else
        text_buffer_add(out, "null");
}

/* Most values repeat the one before, whose digits are then copied. */
void put_numbers(TextBuffer *out, const char *key, const double *values, int count, int decimals)
{
    enum { COPIED_BYTES = 32 }; /* more than a comma and any number take */
    put_open(out, key, "[");
    text_buffer_reserve(out, (size_t)(count + 1) * COPIED_BYTES);
    size_t length = 0;
    for (int i = 0; i < count; i++) {
        size_t start = out->size;
        if (i > 1 && values[i] == values[i - 1]) {
            memcpy(out->bytes + start, out->bytes + start - length, length);
            out->size += length;
        } else {
            put_number(out, NULL, values[i], decimals);
            length = out->size - start;
        }
    }
    text_buffer_add(out, "]");
}
