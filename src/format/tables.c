#include <math.h>

#include "base/text.h"
#include "format/csv_table.h"
#include "table_cells.h"

Tables *tables_new(Arena *arena)
{
    return arena_copy(arena, &(Tables){.arena = arena}, 1, sizeof(Tables));
}

void tables_start(Tables *tables, const char *name)
{
    NamedTable *table = ARENA_ARRAY(tables->arena, NamedTable, 1);
    table->name = arena_strdup(tables->arena, name);
    *(tables->last != NULL ? &tables->last->next : &tables->first) = table;
    tables->last = table;
}

static void add_cell(Tables *tables, TableCell cell)
{
    NamedTable *table = tables->last;
    ARENA_RESERVE(tables->arena, table->cells, table->cell_room, table->cell_count + 1);
    table->cells[table->cell_count++] = cell;
}

void tables_text(Tables *tables, const char *text)
{
    add_cell(tables, (TableCell){.text = *text != '\0' ? text_harmless(tables->arena, text) : ""});
}

void tables_number(Tables *tables, double value, int decimals)
{
    add_cell(tables, (TableCell){isfinite(value) ? NULL : "", value, decimals, false});
}

void tables_period(Tables *tables, int period, int period_count)
{
    add_cell(tables, (TableCell){.text = csv_period_label(tables->arena, period, period_count)});
}

void tables_end_row(Tables *tables)
{
    NamedTable *table = tables->last;
    if (table->cell_count == 0 || table->cells[table->cell_count - 1].ends_row)
        tables_text(tables, "");
    table->cells[table->cell_count - 1].ends_row = true;
}

char *tables_csv(const Tables *tables, size_t *size)
{
    CsvTable *csv = csv_table_new(tables->arena);
    for (const NamedTable *table = tables->first; table != NULL; table = table->next) {
        if (table != tables->first)
            csv_table_end_row(csv);
        for (int c = 0; c < table->cell_count; c++) {
            const TableCell *cell = &table->cells[c];
            if (cell->text != NULL)
                csv_table_text(csv, cell->text);
            else if (cell->decimals == DECIMALS_EXACT)
                csv_table_exact(csv, cell->number);
            else
                csv_table_number(csv, cell->number, cell->decimals);
            if (cell->ends_row)
                csv_table_end_row(csv);
        }
    }
    return csv_table_bytes(csv, size);
}
