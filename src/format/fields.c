#include "format/fields.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/text.h"
#include "format/input_limits.h"
#include "format/text_buffer.h"
#include "model/pricing.h"

Node node_member(const Node *object, const char *key)
{
    return (Node){json_object_get(object->json, key), object, key, 0};
}

Node node_item(const Node *list, size_t index)
{
    return (Node){json_array_get(list->json, index), list, NULL, index};
}

/* One step of an RFC 6901 pointer. */
static const char *path_step(Arena *arena, const Node *node)
{
    if (node->key == NULL)
        return arena_printf(arena, "/%zu", node->index);
    const char *key = strlen(node->key) > ID_BYTES_MAX ? text_excerpt(arena, node->key) : node->key;
    TextBuffer step = {.arena = arena};
    text_buffer_add(&step, "/");
    for (; *key != '\0'; key++) {
        if (*key == '~' || *key == '/')
            text_buffer_add(&step, *key == '~' ? "~0" : "~1");
        else
            text_buffer_add_bytes(&step, key, 1);
    }
    return step.bytes;
}

static bool is_past_kept(const FieldReader *reader)
{
    return reader->problems->count >= PROBLEMS_KEPT_MAX;
}

void field_problem(FieldReader *reader, const Node *node, const char *key, const char *format, ...)
{
    if (is_past_kept(reader)) {
        reader->problems->count++;
        return;
    }
    Node member = {.parent = node, .key = key};
    const char *path = "";
    for (node = key != NULL ? &member : node; node->parent != NULL; node = node->parent)
        path = arena_printf(reader->arena, "%s%s", path_step(reader->arena, node), path);
    va_list arguments;
    va_start(arguments, format);
    problems_add(reader->problems, path, "%s", arena_vprintf(reader->arena, format, arguments));
    va_end(arguments);
}

static void refuse_type(FieldReader *reader, const Node *node, const char *wanted)
{
    static const char *const types[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list",  [JSON_STRING] = "text in quotes",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    if (node->json == NULL)
        field_problem(reader, node, NULL, "is required");
    else
        field_problem(reader, node, NULL, "must be %s, not %s", wanted,
                      types[json_typeof(node->json)]);
}

bool field_is_object(FieldReader *reader, const Node *node)
{
    if (node->json != NULL && !json_is_object(node->json))
        refuse_type(reader, node, "an object");
    return json_is_object(node->json);
}

int field_list_length(FieldReader *reader, const Node *node, int most)
{
    size_t length = json_array_size(node->json);
    if (node->json != NULL && !json_is_array(node->json))
        refuse_type(reader, node, "a list");
    if (length <= (size_t)most)
        return (int)length;
    field_problem(reader, node, NULL, "has %zu items, and the limit is %d", length, most);
    return 0;
}

double field_number(FieldReader *reader, const Node *node, const Range *range)
{
    if (!json_is_number(node->json)) {
        refuse_type(reader, node, "a number");
        return NAN;
    }
    double value = json_number_value(node->json) + 0.0; /* turns -0 into 0 */
    if (value < range->low || value > range->high) {
        field_problem(reader, node, NULL, "is %.12g, but must be from %.12g to %.12g", value,
                      range->low, range->high);
        return NAN;
    }
    return value;
}

void field_numbers(FieldReader *reader, const Node *node, const Range *range, double *values,
                   int count)
{
    for (int i = 0; i < count; i++) {
        Node item = node_item(node, i);
        values[i] = field_number(reader, &item, range);
    }
}

double *field_series(FieldReader *reader, const Node *node, const Range *range)
{
    size_t count = reader->period_count;
    if (json_is_number(node->json))
        return arena_filled(reader->arena, count, field_number(reader, node, range));
    double *values = arena_filled(reader->arena, count, NAN);
    if (!json_is_array(node->json))
        refuse_type(reader, node, "a number, or a list of one for each period");
    else if (json_array_size(node->json) == count)
        field_numbers(reader, node, range, values, reader->period_count);
    else if (!reader->periods_unknown)
        field_problem(reader, node, NULL, "has %zu values, but the day has %zu periods",
                      json_array_size(node->json), count);
    return values;
}

bool field_choice(FieldReader *reader, const Node *node, const char *usual, const char *other)
{
    const char *word = json_is_string(node->json) ? json_string_value(node->json) : "";
    if (node->json != NULL && strcmp(word, usual) != 0 && strcmp(word, other) != 0)
        field_problem(reader, node, NULL, "must be \"%s\" or \"%s\"", usual, other);
    return strcmp(word, other) == 0;
}

Pricing field_pricing(FieldReader *reader, const Node *node)
{
    bool is_hull = field_choice(reader, node, pricing_name(PRICING_MARGINAL),
                                pricing_name(PRICING_CONVEX_HULL));
    return is_hull ? PRICING_CONVEX_HULL : PRICING_MARGINAL;
}

static const char *text_fault(const char *text)
{
    _Static_assert(ID_BYTES_MAX == 200, "the message names the limit");
    if (*text == '\0')
        return "must not be empty";
    if (strlen(text) > ID_BYTES_MAX)
        return "is longer than the limit of 200 bytes";
    return text_is_printable(text) ? NULL : "must be printable text, with no control characters";
}

const char *id_fault(const char *text)
{
    return strchr(text, '/') != NULL ? "must not contain a slash" : text_fault(text);
}

static const char *read_text(FieldReader *reader, const Node *node, FieldKind kind)
{
    const char *text = json_string_value(node->json);
    if (text == NULL) {
        refuse_type(reader, node, "text in quotes");
        return NULL;
    }
    const char *fault = kind == FIELD_ID ? id_fault(text) : text_fault(text);
    if (fault == NULL)
        return arena_strdup(reader->arena, text);
    field_problem(reader, node, NULL, "%s", fault);
    return NULL;
}

static void read_field(FieldReader *reader, const Node *node, const Field *field, void *slot)
{
    if (field->kind == FIELD_NUMBER)
        *(double *)slot = field_number(reader, node, field->range);
    else if (field->kind == FIELD_SERIES)
        *(double **)slot = field_series(reader, node, field->range);
    else if (field->kind == FIELD_TEXT || field->kind == FIELD_ID)
        *(const char **)slot = read_text(reader, node, field->kind);
    else if (field->kind == FIELD_FLAG && json_is_boolean(node->json))
        *(bool *)slot = json_is_true(node->json);
    else if (field->kind == FIELD_FLAG)
        refuse_type(reader, node, "true or false");
}

static void fill_default(FieldReader *reader, const Field *field, void *slot)
{
    double value = field->required ? NAN : field->absent;
    if (field->kind == FIELD_NUMBER)
        *(double *)slot = value;
    else if (field->kind == FIELD_SERIES)
        *(double **)slot = arena_filled(reader->arena, reader->period_count, value);
    else if (field->kind == FIELD_FLAG)
        *(bool *)slot = field->absent != 0;
}

static void refuse_unknown(FieldReader *reader, const Node *node, const Field *fields)
{
    NearestName nearest = {.typed = node->key, .best = NULL};
    for (; fields->name != NULL && !is_past_kept(reader); fields++)
        nearest_name_offer(&nearest, fields->name);
    field_problem(reader, node, NULL, "is an unknown field; the nearest known name is \"%s\"",
                  nearest.best != NULL ? nearest.best : "");
}

/* Returns a bit for each field of the table that was given. */
static uint64_t read_given(FieldReader *reader, const Node *node, const Field *fields, char *target)
{
    uint64_t given = 0;
    Node member = {.parent = node};
    json_object_foreach ((json_t *)node->json, member.key, member.json) {
        const Field *field = fields;
        while (field->name != NULL && strcmp(field->name, member.key) != 0)
            field++;
        if (field->name != NULL) {
            given |= UINT64_C(1) << (field - fields);
            read_field(reader, &member, field, target + field->offset);
        } else {
            refuse_unknown(reader, &member, fields);
        }
    }
    return given;
}

bool fields_read(FieldReader *reader, const Node *node, const Field *fields, void *target)
{
    bool is_object = field_is_object(reader, node);
    uint64_t given = is_object ? read_given(reader, node, fields, target) : 0;
    for (const Field *field = fields; field->name != NULL; field++, given >>= 1) {
        if ((given & 1) != 0)
            continue;
        fill_default(reader, field, (char *)target + field->offset);
        if (is_object && field->required && !reader->nothing_required)
            field_problem(reader, node, field->name, "is required");
    }
    return is_object;
}
