#include "format/text_table.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"

struct TextTable {
    Arena *arena;
    int column_count, cell_count, capacity;
    const char **cells;
    int *widths;
};

TextTable *text_table_new(Arena *arena, int row_count, int column_count)
{
    TextTable table = {arena,
                       column_count,
                       0,
                       row_count * column_count,
                       ARENA_ARRAY(arena, const char *, row_count *column_count),
                       ARENA_ARRAY(arena, int, column_count)};
    return arena_copy(arena, &table, 1, sizeof table);
}

void text_table_text(TextTable *table, const char *text)
{
    assert(table->cell_count < table->capacity);
    int *width = &table->widths[table->cell_count % table->column_count];
    text = text_harmless(table->arena, text);
    *width = text_width(text) > *width ? text_width(text) : *width;
    table->cells[table->cell_count++] = text;
}

void text_table_number(TextTable *table, double value, int decimals)
{
    text_table_text(table, text_grouped(table->arena, value, decimals));
}

void text_table_print(const TextTable *table, FILE *out)
{
    for (int i = 0; i < table->cell_count; i++) {
        int column = i % table->column_count;
        int padding = table->widths[column] - text_width(table->cells[i]);
        if (column == 0)
            (void)fprintf(out, "%s%*s", table->cells[i], padding, "");
        else
            (void)fprintf(out, "  %*s%s", padding, "", table->cells[i]);
        if (column + 1 == table->column_count)
            (void)fputc('\n', out);
    }
}

const char *text_grouped(Arena *arena, double value, int decimals)
{
    const char *plain = arena_printf(arena, "%.*f", decimals, value);
    char *grouped = arena_alloc(arena, strlen(plain) + 1, 2);
    char *next = grouped;
    if (*plain == '-' && strpbrk(plain++, "123456789") != NULL)
        *next++ = '-';
    for (size_t left = strspn(plain, "0123456789"); left > 0; left--) {
        *next++ = *plain++;
        if (left > 1 && left % 3 == 1)
            *next++ = ',';
    }
    memcpy(next, plain, strlen(plain) + 1);
    return grouped;
}
