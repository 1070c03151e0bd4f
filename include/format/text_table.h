/* A table for a terminal: the first column to the left, the others to the right. */
#ifndef TGCD_FORMAT_TEXT_TABLE_H
#define TGCD_FORMAT_TEXT_TABLE_H

#include <stdio.h>

#include "base/arena.h"

typedef struct TextTable TextTable;

/* An empty table, to be filled a cell at a time, row by row. It lives in the arena. */
TextTable *text_table_new(Arena *arena, int row_count, int column_count);

/* Add the next cell: text, which is made harmless, or a number. */
void text_table_text(TextTable *table, const char *text);
void text_table_number(TextTable *table, double value, int decimals);

/* Prints the table, each column as wide as its widest cell. */
void text_table_print(const TextTable *table, FILE *out);

/* A number with commas between its thousands, and no -0. */
const char *text_grouped(Arena *arena, double value, int decimals);

#endif
