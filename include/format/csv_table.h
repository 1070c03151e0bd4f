/* CSV that opens properly in Excel: UTF-8 with a BOM, CRLF, and no cell that runs as a formula. */
#ifndef TGCD_FORMAT_CSV_TABLE_H
#define TGCD_FORMAT_CSV_TABLE_H

#include <stddef.h>

#include "base/arena.h"

typedef struct CsvTable CsvTable;

/* An empty table, to be filled a cell at a time. It lives in the arena. */
CsvTable *csv_table_new(Arena *arena);

/* Adds text; an apostrophe goes before any that a spreadsheet would run. */
void csv_table_text(CsvTable *table, const char *text);

/* Adds a number with at most `decimals` (0 to 9) places; one that is not finite leaves a blank. */
void csv_table_number(CsvTable *table, double value, int decimals);

/* Adds a finite number in the fewest digits that read back the same. */
void csv_table_exact(CsvTable *table, double value);

/* Make and add the label of a period, counted from 0: its end, from such as 00:15 to 24:00. */
const char *csv_period_label(Arena *arena, int period, int period_count);
void csv_table_period(CsvTable *table, int period, int period_count);

/* Ends the current row. */
void csv_table_end_row(CsvTable *table);

/* The file so far, with a NUL after it. `size` may be NULL. */
char *csv_table_bytes(const CsvTable *table, size_t *size);

/* A cell's text without the apostrophes that csv_table_text put in. */
const char *csv_text_restored(Arena *arena, const char *text);

#endif
