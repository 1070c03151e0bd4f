/* What a workbook's sheets share, and the readers of its parts. */
#ifndef TGCD_FORMAT_SPREADSHEET_XLSX_PARTS_H
#define TGCD_FORMAT_SPREADSHEET_XLSX_PARTS_H

#include "format/text_buffer.h"
#include "sheet.h"
#include "xlsx_package.h"

/* A cell's text, which may come in several runs, with a guide to pronunciation that is left out. */
typedef struct {
    TextBuffer runs;
    bool in_guide;
} RichText;

typedef struct {
    Arena *arena;
    Package *package;
    bool folds_widths, since_1904;
    int string_count, string_room, style_count, style_room;
    const char **strings;
    bool *is_date_style;
    int cell_count; /* of all sheets so far, with the blanks between them */
} Workbook;

/* Each takes the tags inside a text, and passes over all others. */
void rich_text_start(RichText *text, const char *name);
void rich_text_end(RichText *text, const char *name, const char *content);

/* The text so far as a cell, after which it starts afresh. */
const char *rich_text_take(const Workbook *workbook, RichText *text);

/* Counts cells toward the limit; false once the workbook has been refused. */
bool workbook_count_cells(Workbook *workbook, int count);

/* Each reads one part. */
void workbook_read_strings(Workbook *workbook, const char *path);
void workbook_read_styles(Workbook *workbook, const char *path);
void workbook_read_sheet(Workbook *workbook, const char *path, Sheet *sheet);

#endif
