/* A workbook's texts. */
#include <string.h>

#include "xlsx_parts.h"

typedef struct {
    Workbook *workbook;
    RichText text;
} StringsReader;

void rich_text_start(RichText *text, const char *name)
{
    text->in_guide |= strcmp(name, "rPh") == 0;
}

void rich_text_end(RichText *text, const char *name, const char *content)
{
    enum { RUNS_BYTES_MAX = 2000 };
    text->in_guide &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "t") == 0 && !text->in_guide && text->runs.size < RUNS_BYTES_MAX)
        text_buffer_add(&text->runs, content);
}

const char *rich_text_take(const Workbook *workbook, RichText *text)
{
    static const char escaped_return[] = "_x000D_";
    if (text->runs.size == 0)
        return "";
    char *bytes = text->runs.bytes;
    bytes[text->runs.size] = '\0';
    text->runs.size = 0;
    for (char *at = strstr(bytes, escaped_return); at != NULL; at = strstr(at, escaped_return))
        memmove(at, at + strlen(escaped_return), strlen(at + strlen(escaped_return)) + 1);
    if (workbook->folds_widths)
        sheet_fold_widths(bytes);
    return cell_trimmed(workbook->arena, bytes, strlen(bytes));
}

static void on_start(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    rich_text_start(&((StringsReader *)context)->text, name);
}

static void on_end(void *context, const char *name, const char *content)
{
    StringsReader *reader = context;
    Workbook *workbook = reader->workbook;
    rich_text_end(&reader->text, name, content);
    if (strcmp(name, "si") != 0)
        return;
    if (workbook->string_count == SHEET_CELLS_MAX)
        (void)workbook_count_cells(workbook, SHEET_CELLS_MAX + 1);
    ARENA_RESERVE(workbook->arena, workbook->strings, workbook->string_room,
                  workbook->string_count + 1);
    workbook->strings[workbook->string_count++] = rich_text_take(workbook, &reader->text);
}

void workbook_read_strings(Workbook *workbook, const char *path)
{
    StringsReader reader = {workbook, {.runs = {.arena = workbook->arena}}};
    package_read(workbook->package, path, &(PartReader){on_start, on_end}, &reader);
}
