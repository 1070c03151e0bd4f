/* Which of a workbook's styles show a number as a date or a time: nothing else marks one. */
#include <stdlib.h>
#include <string.h>

#include "xlsx_parts.h"

enum { FORMAT_IDS = 1 << 16 };

typedef struct {
    Workbook *workbook;
    bool *is_date_format; /* by id */
    bool in_formats, in_cell_styles;
} StylesReader;

/* The built-in formats, with those of the Chinese editions. */
static bool is_built_in_date(int id)
{
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
           (id >= 50 && id <= 58);
}

/* Letters count only outside quotes and brackets: 0.0"MW" and [Red]0 are numbers. */
static bool shows_date(const char *code)
{
    bool has_date_letter = false;
    for (const char *at = code; *at != '\0'; at++) {
        if (*at == '"' || *at == '[')
            at = strchrnul(at + 1, *at == '"' ? '"' : ']');
        else if (strchr("\\_*", *at) != NULL)
            at++;
        else if (*at == '#' || (*at == '0' && !has_date_letter))
            return false;
        else
            has_date_letter |= strchr("ymdhYMDH", *at) != NULL;
        if (*at == '\0')
            break;
    }
    return has_date_letter;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    StylesReader *reader = context;
    Workbook *workbook = reader->workbook;
    reader->in_formats |= strcmp(name, "numFmts") == 0;
    reader->in_cell_styles |= strcmp(name, "cellXfs") == 0;
    long id = strtol(xml_attribute(attributes, "numFmtId"), NULL, 10);
    id = id > 0 && id < FORMAT_IDS ? id : 0;
    if (reader->in_formats && strcmp(name, "numFmt") == 0)
        reader->is_date_format[id] = shows_date(xml_attribute(attributes, "formatCode"));
    if (reader->in_cell_styles && strcmp(name, "xf") == 0) {
        ARENA_RESERVE(workbook->arena, workbook->is_date_style, workbook->style_room,
                      workbook->style_count + 1);
        workbook->is_date_style[workbook->style_count++] = reader->is_date_format[id];
    }
}

static void on_end(void *context, const char *name, const char *text)
{
    (void)text;
    StylesReader *reader = context;
    reader->in_formats &= strcmp(name, "numFmts") != 0;
    reader->in_cell_styles &= strcmp(name, "cellXfs") != 0;
}

void workbook_read_styles(Workbook *workbook, const char *path)
{
    StylesReader reader = {workbook, ARENA_ARRAY(workbook->arena, bool, FORMAT_IDS), false, false};
    for (int id = 0; id < FORMAT_IDS; id++)
        reader.is_date_format[id] = is_built_in_date(id);
    package_read(workbook->package, path, &(PartReader){on_start, on_end}, &reader);
}
