#include "format/csv_table.h"

#include <csv.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "format/text_buffer.h"

enum { MINUTES_A_DAY = 24 * 60 };

struct CsvTable {
    TextBuffer text;
    bool row_is_open;
};

CsvTable *csv_table_new(Arena *arena)
{
    CsvTable *table = ARENA_ARRAY(arena, CsvTable, 1);
    table->text.arena = arena;
    text_buffer_add(&table->text, "\xef\xbb\xbf");
    return table;
}

static void open_cell(CsvTable *table)
{
    if (table->row_is_open)
        text_buffer_add(&table->text, ",");
    table->row_is_open = true;
}

/* Chinese editions of Excel also take the full-width signs. */
static bool starts_formula(const char *text)
{
    static const char *const signs[] = {"=", "+", "-", "@", "＝", "＋", "－", "＠"};
    text += strspn(text, " \"'");
    for (int i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(text, signs[i], strlen(signs[i])) == 0)
            return true;
    return false;
}

/* Where the list separator is a semicolon, Excel starts a cell after each one, quoted or not. */
static const char *defused(Arena *arena, const char *text)
{
    TextBuffer safe = {.arena = arena};
    text = text_harmless(arena, text);
    do {
        size_t length = strcspn(text, ";");
        length += text[length] == ';';
        text_buffer_add(&safe, starts_formula(text) ? "'" : "");
        text_buffer_add_bytes(&safe, text, length);
        text += length;
    } while (*text != '\0');
    return safe.bytes;
}

const char *csv_text_restored(Arena *arena, const char *text)
{
    char *restored = arena_strdup(arena, text);
    char *next = restored;
    for (const char *at = text; *at != '\0'; at++)
        if (*at != '\'' || (at > text && at[-1] != ';') || !starts_formula(at))
            *next++ = *at;
    *next = '\0';
    return restored;
}

void csv_table_text(CsvTable *table, const char *text)
{
    open_cell(table);
    if (*text == '\0')
        return;
    text = defused(table->text.arena, text);
    if (strpbrk(text, ",;\"") == NULL) {
        text_buffer_add(&table->text, text);
        return;
    }
    size_t size = csv_write(NULL, 0, text, strlen(text));
    text_buffer_reserve(&table->text, size);
    table->text.size += csv_write(table->text.bytes + table->text.size, size, text, strlen(text));
}

void csv_table_number(CsvTable *table, double value, int decimals)
{
    open_cell(table);
    if (isfinite(value))
        text_buffer_add_fixed(&table->text, value, decimals);
}

void csv_table_exact(CsvTable *table, double value)
{
    open_cell(table);
    text_buffer_add_exact(&table->text, value);
}

const char *csv_period_label(Arena *arena, int period, int period_count)
{
    int minute = (period + 1) * MINUTES_A_DAY / period_count;
    return arena_printf(arena, "%02d:%02d", minute / 60, minute % 60);
}

void csv_table_period(CsvTable *table, int period, int period_count)
{
    csv_table_text(table, csv_period_label(table->text.arena, period, period_count));
}

void csv_table_end_row(CsvTable *table)
{
    text_buffer_add(&table->text, "\r\n");
    table->row_is_open = false;
}

char *csv_table_bytes(const CsvTable *table, size_t *size)
{
    if (size != NULL)
        *size = table->text.size;
    return table->text.bytes;
}
