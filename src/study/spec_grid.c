/* A sweep's `vary` list. Each item is an axis of the grid: one field, or several `together`. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "spec.h"
#include "study/study.h"

enum { AXES_MAX = 16, TOGETHER_MAX = 64 };

static const Range VALUE = {-1e15, 1e15};

static const Field VARIATION_FIELDS[] = {
    {FIELD(Variation, path, FIELD_TEXT), .required = true},
    {FIELD(Variation, scale, FIELD_FLAG)},
    {.name = "values"},
    {.name = "from"},
    {.name = "to"},
    {.name = "step"},
    {.name = "together"}, /* only so that it can be offered as the nearest name */
    {0},
};

/* So that steps of 0.1 give 0.3 and not 0.30000000000000004, and cross zero at 0. */
static double range_value(double from, double step, int index)
{
    double value = from + index * step;
    if (fabs(value) < 1e-12 * fabs(from))
        return 0;
    char text[32];
    (void)snprintf(text, sizeof text, "%.13g", value);
    return strtod(text, NULL);
}

static double member_number(FieldReader *reader, const Node *object, const char *key)
{
    Node member = node_member(object, key);
    return field_number(reader, &member, &VALUE);
}

static void read_range(FieldReader *reader, const Node *node, Variation *variation)
{
    double from = member_number(reader, node, "from");
    double to = member_number(reader, node, "to");
    double step = member_number(reader, node, "step");
    double count = floor((to - from) / step + 1e-9) + 1;
    if (step == 0) {
        field_problem(reader, node, "step", "must not be 0");
    } else if (count < 1) {
        field_problem(reader, node, NULL, "the range from %g to %g in steps of %g is empty", from,
                      to, step);
    } else if (count > STUDY_POINTS_MAX) {
        field_problem(reader, node, NULL, "the range has %.12g points, and the limit is %d", count,
                      STUDY_POINTS_MAX);
    } else if (!isnan(count)) {
        variation->count = (int)count;
        variation->values = ARENA_ARRAY(reader->arena, Setting, variation->count);
        for (int i = 0; i < variation->count; i++)
            variation->values[i] = number_setting(range_value(from, step, i));
    }
}

/* Words are those of the case's choices; any other text could rename a part of the market. */
static Setting read_value(FieldReader *reader, const Node *item, bool scale)
{
    static const char *const WORDS[] = {"marginal", "convex_hull", "day", "period"};
    const char *text = json_string_value(item->json);
    for (int w = 0; !scale && text != NULL && w < COUNT_OF(WORDS); w++) {
        if (strcmp(text, WORDS[w]) == 0)
            return text_setting(WORDS[w]);
    }
    if (!scale && json_is_boolean(item->json))
        return (Setting){.number = json_is_true(item->json), .is_flag = true};
    return number_setting(field_number(reader, item, &VALUE));
}

static void read_values(FieldReader *reader, const Node *node, Variation *variation)
{
    Node list = node_member(node, "values");
    bool has_range = json_object_get(node->json, "from") || json_object_get(node->json, "to") ||
                     json_object_get(node->json, "step");
    if (has_range && list.json != NULL) {
        field_problem(reader, node, NULL, "give values, or from, to and step; not both");
    } else if (has_range) {
        read_range(reader, node, variation);
    } else {
        variation->count = spec_list_length(reader, &list, STUDY_POINTS_MAX);
        variation->values = ARENA_ARRAY(reader->arena, Setting, variation->count);
        for (int i = 0; i < variation->count; i++) {
            Node item = node_item(&list, i);
            variation->values[i] = read_value(reader, &item, variation->scale);
        }
    }
}

/* Returns the number of its values, or 0 after a problem. */
static int read_variation(FieldReader *reader, const Node *node, const char *place, StudySpec *spec)
{
    Variation *variation = &spec->variations[spec->variation_count++];
    variation->place = place;
    if (json_object_get(node->json, "together") != NULL)
        field_problem(reader, node, "together", "cannot be nested");
    else if (fields_read(reader, node, VARIATION_FIELDS, variation))
        read_values(reader, node, variation);
    return variation->count;
}

static int read_axis(FieldReader *reader, const Node *axis, StudySpec *spec)
{
    static const Field GROUP_FIELDS[] = {{.name = "together"}, {0}};
    const char *place = arena_printf(reader->arena, "/vary/%zu", axis->index);
    Node group = node_member(axis, "together");
    if (group.json == NULL)
        return read_variation(reader, axis, place, spec);
    fields_read(reader, axis, GROUP_FIELDS, spec);
    int length = 0;
    for (int i = 0, count = spec_list_length(reader, &group, TOGETHER_MAX); i < count; i++) {
        Node item = node_item(&group, i);
        int values = read_variation(reader, &item,
                                    arena_printf(reader->arena, "%s/together/%d", place, i), spec);
        if (length > 0 && values > 0 && values != length)
            field_problem(reader, &item, NULL,
                          "has %d values, but is varied together with a field that has %d", values,
                          length);
        length = length > 0 ? length : values;
    }
    return length;
}

void spec_read_grid(FieldReader *reader, const Node *vary, StudySpec *spec)
{
    int axis_count = spec_list_length(reader, vary, AXES_MAX);
    spec->variations = ARENA_ARRAY(reader->arena, Variation, axis_count * TOGETHER_MAX);
    spec->grid_size = 1;
    for (int a = 0; a < axis_count; a++) {
        Node axis = node_item(vary, a);
        int first = spec->variation_count;
        int length = read_axis(reader, &axis, spec);
        if (length > STUDY_POINTS_MAX / spec->grid_size) {
            field_problem(reader, vary, NULL, "the grid has more than the limit of %d points",
                          STUDY_POINTS_MAX);
            return;
        }
        /* The last axis changes fastest. */
        for (int v = 0; v < spec->variation_count; v++)
            spec->variations[v].stride = v < first ? spec->variations[v].stride * length : 1;
        spec->grid_size *= length > 0 ? length : 1;
    }
}
