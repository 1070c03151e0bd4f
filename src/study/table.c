#include "table.h"

#include <math.h>

#include "format/csv_table.h"
#include "format/json_writer.h"
#include "format/text_table.h"

static const struct {
    int decimals, shown_decimals;
    bool shown_in_percent;
} PRECISION[] = {
    [UNIT_SETTING] = {9, 0, false}, [UNIT_PRICE] = {2, 2, false},   [UNIT_MWH] = {3, 0, false},
    [UNIT_MONEY] = {2, 0, false},   [UNIT_FRACTION] = {6, 1, true}, [UNIT_GAP] = {6, 3, true},
};

Table *table_new(Arena *arena, const Column *columns, int column_count, size_t row_count)
{
    Table *table = ARENA_ARRAY(arena, Table, 1);
    *table = (Table){columns, column_count, 0, ARENA_ARRAY(arena, Cell, row_count * column_count)};
    return table;
}

void table_add(Table *table, Cell cell)
{
    table->cells[table->cell_count++] = cell;
}

static const char *shown(Arena *arena, Cell cell, ColumnUnit unit)
{
    if (cell.text != NULL)
        return *cell.text != '\0' ? cell.text : "-";
    if (!isfinite(cell.number))
        return "-";
    if (unit == UNIT_SETTING)
        return arena_printf(arena, "%.13g", cell.number);
    int decimals = PRECISION[unit].shown_decimals;
    if (PRECISION[unit].shown_in_percent)
        return arena_printf(arena, "%s%%", text_grouped(arena, 100 * cell.number, decimals));
    return text_grouped(arena, cell.number, decimals);
}

void table_print_text(Arena *arena, const Table *table, FILE *out)
{
    int columns = table->column_count;
    TextTable *text = text_table_new(arena, 1 + (int)(table->cell_count / columns), columns);
    for (int c = 0; c < columns; c++)
        text_table_text(text, table->columns[c].label);
    for (size_t i = 0; i < table->cell_count; i++)
        text_table_text(text, shown(arena, table->cells[i], table->columns[i % columns].unit));
    text_table_print(text, out);
}

void table_print_csv(Arena *arena, const Table *table, FILE *out)
{
    CsvTable *csv = csv_table_new(arena);
    for (int c = 0; c < table->column_count; c++)
        csv_table_text(csv, table->columns[c].key);
    for (size_t i = 0; i < table->cell_count; i++) {
        size_t column = i % table->column_count;
        if (column == 0)
            csv_table_end_row(csv);
        if (table->cells[i].text != NULL)
            csv_table_text(csv, table->cells[i].text);
        else
            csv_table_number(csv, table->cells[i].number,
                             PRECISION[table->columns[column].unit].decimals);
    }
    csv_table_end_row(csv);
    (void)fputs(csv_table_bytes(csv, NULL), out);
}

void put_cell(TextBuffer *out, const char *key, Cell cell, ColumnUnit unit)
{
    if (cell.text != NULL)
        put_text(out, key, cell.text);
    else
        put_number(out, key, cell.number, PRECISION[unit].decimals);
}

void put_cells(TextBuffer *out, const Column *columns, const Cell *cells, int count)
{
    for (int c = 0; c < count; c++)
        put_cell(out, columns[c].key, cells[c], columns[c].unit);
}
