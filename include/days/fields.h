/* Short ways into the JSON of cases and results that are already known to be valid. */
#ifndef TGCD_DAYS_FIELDS_H
#define TGCD_DAYS_FIELDS_H

#include <jansson.h>
#include <stdbool.h>
#include <string.h>

#include "base/arena.h"
#include "base/date.h"

/* Runs the next statement with `item` as each element of a list, which may be NULL. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is a name that is being declared */
#define FOR_EACH(item, list)                                                                       \
    for (size_t item##_index = 0; item##_index < json_array_size(list); item##_index++)            \
        for (json_t *item = json_array_get((list), item##_index); item != NULL; item = NULL)
/* NOLINTEND(bugprone-macro-parentheses) */

/* A field's value, or NULL; `object` may be NULL too. */
static inline json_t *field(const json_t *object, const char *name)
{
    return json_object_get(object, name);
}

/* A field's text, or "". */
static inline const char *text_field(const json_t *object, const char *name)
{
    const char *text = json_string_value(field(object, name));
    return text != NULL ? text : "";
}

/* A field's number, or 0. */
static inline double number_field(const json_t *object, const char *name)
{
    return json_number_value(field(object, name));
}

/* An object's id. */
static inline const char *id_of(const json_t *object)
{
    return text_field(object, "id");
}

/* An area's name, which is its id unless it has another. */
static inline const char *name_of(const json_t *area)
{
    return field(area, "name") != NULL ? text_field(area, "name") : id_of(area);
}

/* The period length of a case or of the rules. */
static inline int period_minutes_of(const json_t *object)
{
    return field(object, "period_minutes") != NULL ? (int)number_field(object, "period_minutes")
                                                   : 60;
}

/* The element of a list that has this id, or NULL. */
static inline json_t *find_by_id(const json_t *list, const char *id)
{
    FOR_EACH (item, list)
        if (strcmp(id_of(item), id) == 0)
            return item;
    return NULL;
}

/* True if a line starts or ends in the area. */
static inline bool line_touches(const json_t *line, const char *area_id)
{
    return strcmp(text_field(line, "from"), area_id) == 0 ||
           strcmp(text_field(line, "to"), area_id) == 0;
}

/* An RFC 6901 pointer to a member of what `parent` points to. */
static inline const char *pointer_to(Arena *arena, const char *parent, const char *key)
{
    char *escaped = ARENA_ARRAY(arena, char, 2 * strlen(key) + 1);
    for (char *next = escaped; *key != '\0'; key++) {
        bool special = *key == '~' || *key == '/';
        if (special)
            *next++ = '~';
        *next++ = (char)(!special ? *key : *key == '~' ? '0' : '1');
    }
    return arena_printf(arena, "%s/%s", parent, escaped);
}

/* A date as YYYY-MM-DD, and its month as YYYY-MM. */
static inline const char *day_text(Arena *arena, Date date)
{
    DateText day = date_format(date);
    return arena_strdup(arena, day.text);
}

static inline const char *month_text(Arena *arena, Date date)
{
    return arena_printf(arena, "%04d-%02d", date.year, date.month);
}

#endif
