/* A sheet of a workbook, or a CSV file, as rows of trimmed text. */
#ifndef TGCD_FORMAT_SPREADSHEET_SHEET_H
#define TGCD_FORMAT_SPREADSHEET_SHEET_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/problems.h"

enum {
    NONE = -1,
    SHEET_FILE_BYTES_MAX = 8 << 20,
    SHEET_CELLS_MAX = 1000000, /* in a whole file */
    SHEET_COLUMNS_MAX = 2000,  /* of a table */
    HEADER_ROWS_MAX = 100,     /* a header is among a sheet's first rows */
};

typedef struct {
    int number; /* as a spreadsheet shows it, from 1 */
    int cell_count;
    const char **cells; /* the last is not empty */
} Row;

/* Empty rows are left out. */
typedef struct {
    const char *name; /* "" for CSV */
    bool is_one_of_several, is_hidden;
    char separator; /* NUL in a workbook */
    int row_count;
    Row *rows;
} Sheet;

/* Turns full-width letters, digits and punctuation, and no-break spaces, into ASCII, in place. */
void sheet_fold_widths(char *text);

/* A copy without the spaces around it, and one that is folded too. */
const char *cell_trimmed(Arena *arena, const char *bytes, size_t size);
const char *cell_folded(Arena *arena, const char *text);

/* Splits text whose lines end in LF; false if it has more cells than the limit. */
bool sheet_split(Arena *arena, const char *text, char separator, Sheet *sheet);

/* A cell's text; "" for any column that the row does not have. */
static inline const char *row_cell(const Row *row, int column)
{
    return column >= 0 && column < row->cell_count ? row->cells[column] : "";
}

/* How many of a row's cells are not blank. */
int row_filled_count(const Row *row);

static inline const Row *rows_end(const Sheet *sheet)
{
    return sheet->rows + sheet->row_count;
}

/* What a spreadsheet calls a column, or with NONE the row: such as C, 7, or among several sheets
 * Load!C. */
const char *sheet_reference(Arena *arena, const Sheet *sheet, const Row *row, int column);

/* Such as `sheet "Load": row 7: `, to stand before a cause. Either may be NULL. */
const char *sheet_place(Arena *arena, const Sheet *sheet, const Row *row);

/* Adds a problem that starts with its place. */
void sheet_refuse(Problems *problems, const Sheet *sheet, const Row *row, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif
