/* Problems that name a record's row, id and column: those found in its cells, and those found later
 * in the document that was made of them. */
#include <string.h>

#include "base/text.h"
#include "records.h"

static const char *located(Arena *arena, const char *place, const char *id, const char *heading,
                           const char *cause)
{
    id = text_excerpt(arena, id);
    if (*id != '\0' && heading != NULL)
        cause = arena_printf(arena, "\"%s\", column \"%s\": %s", id, heading, cause);
    else if (heading != NULL)
        cause = arena_printf(arena, "column \"%s\": %s", heading, cause);
    else if (*id != '\0')
        cause = arena_printf(arena, "\"%s\": %s", id, cause);
    return arena_printf(arena, "%s%s", place, cause);
}

void record_refuse(const Records *records, const Record *record, const char *id, int column,
                   const char *format, ...)
{
    Arena *arena = records->arena;
    if (records->problems->count >= PROBLEMS_KEPT_MAX) {
        records->problems->count++;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    const char *heading =
        column != NONE ? text_excerpt(arena, record->table->header->cells[column]) : NULL;
    problems_add(
        records->problems, "", "%s",
        located(arena, sheet_place(arena, record->table->sheet, record->row), id, heading, cause));
}

json_t *record_value(const Records *records, const Record *record, const char *id, int column,
                     const FieldHeading *heading)
{
    Problems found = {.arena = records->arena};
    if (records->problems->count >= PROBLEMS_KEPT_MAX)
        return NULL;
    json_t *value =
        field_parse(heading, row_cell(record->row, column), records->decimal_mark, &found);
    if (found.first != NULL)
        record_refuse(records, record, id, column, "%s", found.first->cause);
    return value;
}

void record_place(const Records *records, const Record *record, const char *id, const char *path)
{
    json_object_set_new(records->places, path,
                        json_pack("[s s O]",
                                  sheet_place(records->arena, record->table->sheet, record->row),
                                  id, record->table->headings));
}

/* The nearest part around the problem that has a place; the rest of its path is then the column. */
static void locate(const json_t *places, const char *prefix, Arena *arena, Problem *problem)
{
    const char *path = arena_printf(arena, "%s%s", prefix, problem->path);
    for (const char *end = path + strlen(path); end != NULL; end = memrchr(path, '/', end - path)) {
        const json_t *place = json_object_getn(places, path, end - path);
        if (place == NULL)
            continue;
        const char *heading = NULL;
        if (*end != '\0')
            heading = json_string_value(json_object_get(json_array_get(place, 2), end + 1));
        problem->cause =
            located(arena, json_string_value(json_array_get(place, 0)),
                    json_string_value(json_array_get(place, 1)),
                    heading == NULL && *end != '\0' ? end + 1 : heading, problem->cause);
        return;
    }
}

void input_file_locate(const json_t *places, const char *prefix, Problems *problems)
{
    for (Problem *problem = problems->first; problem != NULL && places != NULL;
         problem = problem->next)
        if (*prefix != '\0' || *problem->path != '\0')
            locate(places, prefix, problems->arena, problem);
}
