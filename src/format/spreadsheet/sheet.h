/* CSV text as rows of trimmed cells. */
#ifndef TGCD_FORMAT_SPREADSHEET_SHEET_H
#define TGCD_FORMAT_SPREADSHEET_SHEET_H

#include <stdbool.h>

#include "base/arena.h"

typedef struct {
    int number; /* as a spreadsheet shows it, from 1 */
    int cell_count;
    const char **cells; /* the last is not empty */
} Row;

/* Empty rows are left out. */
typedef struct {
    char separator;
    int row_count;
    Row *rows;
} Sheet;

/* Turns full-width letters, digits and punctuation, and no-break spaces, into ASCII, in place. */
void sheet_fold_widths(char *text);

/* Splits text whose lines end in LF; false if it has more cells than the limit. */
bool sheet_split(Arena *arena, const char *text, char separator, Sheet *sheet);

/* A cell's text; "" for any column that the row does not have. */
static inline const char *row_cell(const Row *row, int column)
{
    return column >= 0 && column < row->cell_count ? row->cells[column] : "";
}

#endif
