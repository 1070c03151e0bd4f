/* An Excel workbook (ECMA-376) as sheets of text. Typed dates and times come as 2030-07-02 00:15,
 * formulas as their saved values, and cells that are merged downwards as the same in each row. */
#ifndef TGCD_FORMAT_SPREADSHEET_XLSX_H
#define TGCD_FORMAT_SPREADSHEET_XLSX_H

#include "book.h"

/* The text of a formula that was saved without its value. */
#define UNSAVED_FORMULA "=?"

/* False with a problem. */
bool xlsx_read(Arena *arena, const char *bytes, size_t size, bool folds_widths, Book *book,
               Problems *problems);

#endif
