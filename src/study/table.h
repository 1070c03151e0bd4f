/* Rows of text and numbers, written for a terminal, a spreadsheet or a program. */
#ifndef TGCD_STUDY_TABLE_H
#define TGCD_STUDY_TABLE_H

#include <stddef.h>
#include <stdio.h>

#include "base/arena.h"
#include "format/text_buffer.h"

/* It decides how a number is rounded; a terminal shows fewer digits, and fractions as percent. */
typedef enum {
    UNIT_TEXT,
    UNIT_SETTING, /* a value from the spec */
    UNIT_PRICE,
    UNIT_MWH,
    UNIT_MONEY,
    UNIT_FRACTION,
    UNIT_GAP,
} ColumnUnit;

typedef struct {
    const char *key;   /* in CSV and JSON */
    const char *label; /* on a terminal */
    ColumnUnit unit;
} Column;

/* Text if there is any, or else a number; NAN leaves it blank. */
typedef struct {
    const char *text;
    double number;
} Cell;

typedef struct {
    const Column *columns;
    int column_count;
    size_t cell_count;
    Cell *cells;
} Table;

static inline Cell text_cell(const char *text)
{
    return (Cell){.text = text};
}

static inline Cell number_cell(double number)
{
    return (Cell){.number = number};
}

/* An empty table with room for `row_count` rows. */
Table *table_new(Arena *arena, const Column *columns, int column_count, size_t row_count);

/* Adds the next cell, row by row. */
void table_add(Table *table, Cell cell);

/* Print the table as aligned text, and as CSV. */
void table_print_text(Arena *arena, const Table *table, FILE *out);
void table_print_csv(Arena *arena, const Table *table, FILE *out);

/* Adds a cell as a JSON value: an object's member, or with a NULL key a list's item. */
void put_cell(TextBuffer *out, const char *key, Cell cell, ColumnUnit unit);

/* Adds one cell for each column as the members of an object. */
void put_cells(TextBuffer *out, const Column *columns, const Cell *cells, int count);

#endif
