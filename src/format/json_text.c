#include "format/json_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "format/input_limits.h"
#include "format/text_buffer.h"

typedef struct {
    size_t values, containers;
    long depth;
} Census;

/* The index of the quote that closes the string opened at `at`, or one past the end. */
static size_t string_end(const Text *text, size_t at)
{
    for (at++; at < text->size && text->bytes[at] != '"'; at++)
        at += text->bytes[at] == '\\';
    return at;
}

/* Counted without allocating, since jansson's heap is up to 80 times its input. */
static Census take_census(const Text *text)
{
    Census census = {.values = 1};
    long depth = 0;
    for (size_t at = 0; at < text->size; at++) {
        char byte = text->bytes[at];
        if (byte == ',') {
            census.values++;
        } else if (byte == '"') {
            at = string_end(text, at);
        } else if (byte == '[' || byte == '{') {
            census.values++;
            census.containers++;
            census.depth += ++depth > census.depth;
        } else if (byte == ']' || byte == '}') {
            depth--;
        }
    }
    return census;
}

static bool is_within_limits(const Text *text, bool may_be_large, Problems *problems)
{
    Census census = take_census(text);
    if (census.depth > JSON_DEPTH_MAX)
        problems_add(problems, "", "is nested deeper than the limit of %d levels", JSON_DEPTH_MAX);
    else if (!may_be_large && census.values > JSON_VALUES_MAX)
        problems_add(problems, "", "has more than the limit of %d values", JSON_VALUES_MAX);
    else if (!may_be_large && census.containers > JSON_CONTAINERS_MAX)
        problems_add(problems, "", "has more than the limit of %d objects and lists",
                     JSON_CONTAINERS_MAX);
    else
        return true;
    return false;
}

static json_t *parse(Arena *arena, const char *bytes, size_t size, bool may_be_large,
                     Problems *problems)
{
    Text text;
    if (!text_decode(arena, bytes, size, TEXT_UNICODE, &text, problems) ||
        !is_within_limits(&text, may_be_large, problems))
        return NULL;
    json_error_t error;
    json_t *value = json_loadb(text.bytes, text.size, JSON_REJECT_DUPLICATES, &error);
    if (value == NULL && text.size == 0)
        problems_add(problems, "", "is empty, where JSON was expected");
    else if (value == NULL)
        problems_add(problems, "", "is not valid JSON at line %d, column %d: %s", error.line,
                     error.column, text_harmless(arena, error.text));
    return value;
}

json_t *json_text_parse(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    return parse(arena, bytes, size, false, problems);
}

json_t *json_text_parse_large(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    return parse(arena, bytes, size, true, problems);
}

/* jansson gives every real the same number of digits, so 0.1 or some other would come out wrong.
 * The recursion is as deep as the value, which the parser bounds. */
static void write_value(TextBuffer *out, const json_t *value);

static int compare_keys(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void write_object(TextBuffer *out, const json_t *object)
{
    const char **keys = ARENA_ARRAY(out->arena, const char *, json_object_size(object));
    size_t count = 0;
    const char *key = NULL;
    const json_t *member = NULL;
    json_object_foreach ((json_t *)object, key, member)
        keys[count++] = key;
    qsort(keys, count, sizeof *keys, compare_keys);
    text_buffer_add(out, "{");
    for (size_t i = 0; i < count; i++) {
        text_buffer_add(out, i > 0 ? "," : "");
        text_buffer_add_json_string(out, keys[i]);
        text_buffer_add(out, ":");
        write_value(out, json_object_get(object, keys[i]));
    }
    text_buffer_add(out, "}");
}

static void write_array(TextBuffer *out, const json_t *array)
{
    text_buffer_add(out, "[");
    for (size_t i = 0; i < json_array_size(array); i++) {
        text_buffer_add(out, i > 0 ? "," : "");
        write_value(out, json_array_get(array, i));
    }
    text_buffer_add(out, "]");
}

static void write_value(TextBuffer *out, const json_t *value)
{
    /* Past 2^53 a double would round an integer, such as a sum of money in fen. */
    const json_int_t exact_below = 1000000000000000;
    json_int_t integer = json_integer_value(value);
    if (json_is_object(value))
        write_object(out, value);
    else if (json_is_array(value))
        write_array(out, value);
    else if (json_is_string(value))
        text_buffer_add_json_string(out, json_string_value(value));
    else if (integer >= exact_below || integer <= -exact_below)
        text_buffer_add(out, arena_printf(out->arena, "%" JSON_INTEGER_FORMAT, integer));
    else if (json_is_number(value))
        text_buffer_add_exact(out, json_number_value(value));
    else if (json_is_boolean(value))
        text_buffer_add(out, json_is_true(value) ? "true" : "false");
    else
        text_buffer_add(out, "null");
}

char *json_text_write(Arena *arena, const json_t *value, size_t *size)
{
    TextBuffer out = {.arena = arena};
    write_value(&out, value);
    if (size != NULL)
        *size = out.size;
    return out.bytes;
}
