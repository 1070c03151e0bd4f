#include "format/text_buffer.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256, NUMBER_BYTES = 32 };

static const double POWERS_OF_TEN[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
/* Whole numbers below this, and decimals of as many digits, survive a trip through a double. */
static const double EXACT_BELOW = 1e15;

void text_buffer_reserve(TextBuffer *buffer, size_t size)
{
    if (buffer->size + size < buffer->capacity)
        return;
    buffer->capacity += buffer->size + size + FIRST_CAPACITY;
    char *grown = arena_alloc(buffer->arena, buffer->capacity, 1);
    if (buffer->size > 0)
        memcpy(grown, buffer->bytes, buffer->size);
    buffer->bytes = grown;
}

void text_buffer_add_bytes(TextBuffer *buffer, const char *bytes, size_t size)
{
    text_buffer_reserve(buffer, size);
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

void text_buffer_add(TextBuffer *buffer, const char *text)
{
    text_buffer_add_bytes(buffer, text, strlen(text));
}

/* Adds `units` of 10^-decimals. */
static void add_scaled(TextBuffer *buffer, int64_t units, int decimals)
{
    uint64_t rest = (uint64_t)llabs(units);
    while (decimals > 0 && rest % 10 == 0) {
        rest /= 10;
        decimals--;
    }
    char digits[NUMBER_BYTES];
    char *first = digits + sizeof digits;
    do {
        *--first = (char)('0' + rest % 10);
        rest /= 10;
        if (--decimals == 0)
            *--first = '.';
    } while (rest > 0 || decimals >= 0);
    if (units < 0)
        *--first = '-';
    text_buffer_add_bytes(buffer, first, digits + sizeof digits - first);
}

static void add_shortest(TextBuffer *buffer, double value)
{
    char digits[NUMBER_BYTES];
    for (int precision = DBL_DIG; precision <= DBL_DECIMAL_DIG; precision++) {
        (void)snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    text_buffer_add(buffer, digits);
}

void text_buffer_add_fixed(TextBuffer *buffer, double value, int decimals)
{
    double scaled = value * POWERS_OF_TEN[decimals];
    if (value == 0)
        text_buffer_add_bytes(buffer, "0", 1);
    else if (fabs(scaled) < EXACT_BELOW)
        add_scaled(buffer, llround(scaled), decimals);
    else
        add_shortest(buffer, value);
}

void text_buffer_add_exact(TextBuffer *buffer, double value)
{
    enum { USUAL_DECIMALS = 6 };
    double scaled = round(value * POWERS_OF_TEN[USUAL_DECIMALS]);
    if (fabs(scaled) < EXACT_BELOW && scaled / POWERS_OF_TEN[USUAL_DECIMALS] == value)
        add_scaled(buffer, (int64_t)scaled, USUAL_DECIMALS);
    else
        add_shortest(buffer, value);
}

void text_buffer_add_json_string(TextBuffer *buffer, const char *text)
{
    text_buffer_add(buffer, "\"");
    for (; *text != '\0'; text++) {
        char escape[sizeof "\\u0000"] = {'\\', *text};
        if ((unsigned char)*text < ' ')
            (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*text);
        if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            text_buffer_add(buffer, escape);
        else
            text_buffer_add_bytes(buffer, text, 1);
    }
    text_buffer_add(buffer, "\"");
}
