/* A file as people save it, told by its content: JSON, CSV or an Excel workbook. */
#ifndef TGCD_FORMAT_SPREADSHEET_BOOK_H
#define TGCD_FORMAT_SPREADSHEET_BOOK_H

#include "format/input_file.h"

#include "sheet.h"

typedef struct {
    const char *format;               /* json, csv or xlsx */
    const char *encoding, *separator; /* of CSV */
    int sheet_count;
    Sheet *sheets;
} Book;

typedef struct {
    bool folds_widths; /* not where cells hold ids, which must stay as they are */
    /* CSV's separator is the first that makes this true; failing that, the comma. */
    bool (*has_header)(const void *context, const Sheet *sheet);
    const void *context;
    const char *sheet_names; /* to be read, with commas between; NULL for all that are not hidden */
} BookWishes;

/* False with problems. JSON is only recognised, and gives no sheets. A sheet that is not wished for
 * is marked as hidden. */
bool book_read(Arena *arena, const char *bytes, size_t size, const BookWishes *wishes, Book *book,
               Problems *problems);

/* Reads what was recognised as JSON. */
InputFile book_read_json(Arena *arena, const char *bytes, size_t size, Problems *problems);

/* The trimmed items of a list with commas between them, ending with NULL. */
const char **names_listed(Arena *arena, const char *list);

/* A new {format, sheets: [{name, used}], columns: []}: the start of any `read_as`. */
json_t *book_describe(const Book *book);

/* Adds a column or a row to that, with the `reason` if it was passed over, and otherwise NULL. */
void book_describe_column(Arena *arena, json_t *read_as, const Sheet *sheet, const char *reference,
                          const char *heading, const char *use, const char *reason);

/* Marks a sheet in that as used. */
void book_describe_use(json_t *read_as, const Book *book, const Sheet *sheet);

#endif
