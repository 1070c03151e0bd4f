/* Tables to download, written once and saved as CSV or as an Excel workbook. Text stays text in
 * both: it never runs as a formula. */
#ifndef TGCD_FORMAT_TABLES_H
#define TGCD_FORMAT_TABLES_H

#include <stddef.h>

#include "base/arena.h"

#define CSV_TYPE "text/csv; charset=utf-8"
#define XLSX_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

/* As `decimals`: every digit that the number needs to read back the same. */
enum { DECIMALS_EXACT = -1 };

typedef struct Tables Tables;

/* No tables yet. They live in the arena. */
Tables *tables_new(Arena *arena);

/* Starts a table, whose first row is its headings. The name is its sheet's: unique, of at most 31
 * characters, and with none of []:*?/\. */
void tables_start(Tables *tables, const char *name);

/* Add the next cell: text, which is copied, or a number with at most `decimals` (0 to 9) places.
 * Empty text, or a number that is not finite, leaves a blank. */
void tables_text(Tables *tables, const char *text);
void tables_number(Tables *tables, double value, int decimals);

/* Adds the label of a period, counted from 0: its end, from such as 00:15 to 24:00. */
void tables_period(Tables *tables, int period, int period_count);

/* Ends the current row. */
void tables_end_row(Tables *tables);

/* CSV with a NUL after it, in which an empty row parts the tables. `size` may be NULL. */
char *tables_csv(const Tables *tables, size_t *size);

/* A workbook with a sheet for each table; NULL if it could not be made, as when /tmp is full. */
char *tables_xlsx(const Tables *tables, size_t *size);

#endif
