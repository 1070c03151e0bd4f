/* One spec's studies of several days, as one study. Each function takes a list that has the same
 * thing from every day that has it, and returns a new value. */
#include <math.h>
#include <string.h>

#include "base/grid.h"
#include "base/numbers.h"
#include "columns.h"
#include "format/json_text.h"
#include "study/document.h"

static json_t *members(const json_t *objects, const char *key)
{
    json_t *list = json_array();
    for (size_t i = 0; i < json_array_size(objects); i++)
        json_array_append(list, json_object_get(json_array_get(objects, i), key));
    return list;
}

static json_t *all_keys(const json_t *objects)
{
    json_t *keys = json_object();
    for (size_t i = 0; i < json_array_size(objects); i++)
        json_object_update(keys, json_array_get(objects, i));
    return keys;
}

/* The figure is in the object itself, or in its member `within`. A fraction that a day lacks is
 * none of that day's whole. */
static json_t *add_up(const json_t *objects, const char *within, Column column)
{
    double sum = 0;
    double weight = 0;
    double greatest = -INFINITY;
    for (size_t i = 0; i < json_array_size(objects); i++) {
        const json_t *object = json_array_get(objects, i);
        const json_t *figure =
            json_object_get(within != NULL ? json_object_get(object, within) : object, column.key);
        double day_weight = column.whole != NULL
                                ? json_number_value(json_object_get(object, column.whole))
                                : json_is_number(figure);
        sum += day_weight * json_number_value(figure);
        weight += day_weight;
        greatest = json_is_number(figure) ? larger(greatest, json_number_value(figure)) : greatest;
    }
    if (weight == 0)
        return json_null();
    if (column.unit == UNIT_PRICE || column.unit == UNIT_FRACTION)
        sum /= weight;
    return json_real(
        on_grid(column.unit == UNIT_GAP ? greatest : sum, pow(10, unit_decimals(column.unit))));
}

static json_t *add_up_columns(const json_t *objects, const Column *columns)
{
    json_t *sum = json_object();
    for (const Column *column = columns; column->key != NULL; column++)
        json_object_set_new(sum, column->key, add_up(objects, NULL, *column));
    return sum;
}

/* Sets the member `within`, which has one figure for each of some ids. */
static void add_up_by_id(json_t *sum, const json_t *objects, const char *within, Column column)
{
    json_auto_t *maps = members(objects, within);
    json_t *ids = all_keys(maps);
    json_t *figure = NULL;
    json_object_foreach (ids, column.key, figure) {
        json_object_set_new(ids, column.key, add_up(objects, within, column));
    }
    json_object_set_new(sum, within, ids);
}

static json_t *add_up_areas(const json_t *points)
{
    json_auto_t *maps = members(points, "areas");
    json_t *areas = all_keys(maps);
    const char *id = NULL;
    json_t *area = NULL;
    json_object_foreach (areas, id, area) {
        json_auto_t *days = members(maps, id);
        json_t *sum = add_up_columns(days, AREA_COLUMNS);
        add_up_by_id(sum, days, "split", (Column){.unit = UNIT_FRACTION, .whole = "bought_mwh"});
        json_object_set_new(areas, id, sum);
    }
    return areas;
}

/* Every word of the objects' texts, once. */
static json_t *all_words(Arena *arena, const json_t *objects, const char *key)
{
    json_auto_t *texts = members(objects, key);
    const char *words = " ";
    for (size_t i = 0; i < json_array_size(texts); i++) {
        char *rest = arena_strdup(arena, json_string_value(json_array_get(texts, i)));
        for (const char *word = strsep(&rest, " "); word != NULL; word = strsep(&rest, " ")) {
            if (*word != '\0' && strstr(words, arena_printf(arena, " %s ", word)) == NULL)
                words = arena_printf(arena, "%s%s ", words, word);
        }
    }
    return json_stringn(words + 1, words[1] != '\0' ? strlen(words) - 2 : 0);
}

/* A sum that lacked a day could not be compared with the other points. */
static json_t *add_up_point(Arena *arena, const json_t *points)
{
    json_t *values = json_object_get(json_array_get(points, 0), "values");
    json_auto_t *errors = members(points, "error");
    if (json_array_size(errors) > 0)
        return json_pack("{sO sO}", "values", values, "error", json_array_get(errors, 0));
    json_t *sum = add_up_columns(points, POINT_COLUMNS);
    json_object_update_new(sum, json_pack("{sO so so so}", "values", values, "method",
                                          all_words(arena, points, "method"), "warnings",
                                          all_words(arena, points, "warnings"), "areas",
                                          add_up_areas(points)));
    add_up_by_id(sum, points, "corridor_price", (Column){.unit = UNIT_PRICE});
    return sum;
}

static json_t *identity_of(const json_t *row)
{
    return json_pack("{sO* sO* sO*}", "values", json_object_get(row, "values"), "seller",
                     json_object_get(row, "seller"), "markup", json_object_get(row, "markup"));
}

static json_t *add_up_screened(Arena *arena, const json_t *rows)
{
    (void)arena;
    json_t *sum = add_up_columns(rows, SCREEN_COLUMNS);
    json_object_update_new(sum, identity_of(json_array_get(rows, 0)));
    return sum;
}

/* Days can differ in their sellers, so rows are matched by their settings, and not by place. A
 * setting that a spec repeats is told apart by how often the day has had it. */
static json_t *add_up_rows(Arena *arena, const json_t *days, const char *list,
                           json_t *(*add)(Arena *, const json_t *))
{
    json_auto_t *groups = json_object();
    for (size_t d = 0; d < json_array_size(days); d++) {
        const json_t *rows = json_object_get(json_array_get(days, d), list);
        json_auto_t *counts = json_object();
        for (size_t r = 0; r < json_array_size(rows); r++) {
            json_auto_t *identity = identity_of(json_array_get(rows, r));
            const char *name = json_text_write(arena, identity, NULL);
            json_int_t count = json_integer_value(json_object_get(counts, name));
            json_object_set_new(counts, name, json_integer(count + 1));
            name = arena_printf(arena, "%s%d", name, (int)count);
            if (json_object_get(groups, name) == NULL)
                json_object_set_new(groups, name, json_array());
            json_array_append(json_object_get(groups, name), json_array_get(rows, r));
        }
    }
    json_t *sums = json_array();
    for (void *at = json_object_iter(groups); at != NULL; at = json_object_iter_next(groups, at))
        json_array_append_new(sums, add(arena, json_object_iter_value(at)));
    return sums;
}

char *study_sum(Arena *arena, json_t *days)
{
    json_auto_t *sum = NULL;
    for (size_t d = 0; d < json_array_size(days); d++) {
        json_t *day = json_array_get(days, d);
        if (json_object_get(day, "points") == NULL)
            continue;
        sum = sum != NULL ? sum : json_copy(day);
        if (!json_equal(json_object_get(sum, "pricing"), json_object_get(day, "pricing")))
            json_object_set_new(sum, "pricing", json_null());
    }
    if (sum == NULL)
        return NULL;
    json_object_set_new(sum, "points", add_up_rows(arena, days, "points", add_up_point));
    if (json_object_get(sum, "screen") != NULL)
        json_object_set_new(sum, "screen", add_up_rows(arena, days, "screen", add_up_screened));
    json_object_set(sum, "days", days);
    return json_text_write(arena, sum, NULL);
}
