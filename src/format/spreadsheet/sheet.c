#include "sheet.h"

#include <csv.h>
#include <string.h>

#include "base/text.h"

typedef struct {
    Arena *arena;
    Sheet *sheet;
    Row row;         /* the one being read; its cells lie just after the previous row's */
    int blank_count; /* of its cells so far, at the end */
} Splitter;

/* The ASCII that stands for a character, or NUL. */
static char folded(unsigned code)
{
    if (code >= 0xff01 && code <= 0xff5e)
        return (char)(code - 0xff01 + '!');
    if (code == 0xa0 || code == 0x2009 || code == 0x200b || code == 0x202f || code == 0x3000 ||
        code == 0xfeff)
        return ' ';
    if (code == 0x3010 || code == 0x3011)
        return code == 0x3010 ? '[' : ']';
    return code == 0x2013 || code == 0x2014 || code == 0x2212 ? '-' : '\0';
}

void sheet_fold_widths(char *text)
{
    const char *end = text + strlen(text);
    char *to = text;
    while (text < end) {
        unsigned code = 0;
        int length = text_next_character(text, end - text, &code);
        if (length > 1 && folded(code) != '\0') {
            *to++ = folded(code);
            text += length;
        } else {
            *to++ = *text++;
        }
    }
    *to = '\0';
}

const char *cell_trimmed(Arena *arena, const char *bytes, size_t size)
{
    while (size > 0 && strchr(" \t\n", bytes[size - 1]) != NULL)
        size--;
    for (; size > 0 && strchr(" \t\n", bytes[0]) != NULL; size--)
        bytes++;
    return size == 0 ? "" : memcpy(arena_alloc(arena, size + 1, 1), bytes, size);
}

const char *cell_folded(Arena *arena, const char *text)
{
    if (*text == '\0')
        return text;
    char *copy = arena_strdup(arena, text);
    sheet_fold_widths(copy);
    return cell_trimmed(arena, copy, strlen(copy));
}

static void take_cell(void *bytes, size_t size, void *context)
{
    Splitter *splitter = context;
    const char *text = cell_trimmed(splitter->arena, bytes, size);
    splitter->row.cells[splitter->row.cell_count++] = text;
    splitter->blank_count = *text == '\0' ? splitter->blank_count + 1 : 0;
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    Splitter *splitter = context;
    Row row = splitter->row;
    row.cell_count -= splitter->blank_count;
    if (row.cell_count > 0)
        splitter->sheet->rows[splitter->sheet->row_count++] = row;
    splitter->row = (Row){.number = row.number + 1, .cells = row.cells + row.cell_count};
    splitter->blank_count = 0;
}

bool sheet_split(Arena *arena, const char *text, char separator, Sheet *sheet)
{
    size_t size = 0;
    size_t most_rows = 1;
    size_t separators = 0;
    for (; text[size] != '\0'; size++) {
        most_rows += text[size] == '\n';
        separators += text[size] == separator;
    }
    struct csv_parser parser;
    if (most_rows + separators > SHEET_CELLS_MAX || csv_init(&parser, CSV_REPALL_NL) != 0)
        return false;
    *sheet =
        (Sheet){.name = "", .separator = separator, .rows = ARENA_ARRAY(arena, Row, most_rows)};
    Splitter splitter = {
        arena, sheet, {1, 0, ARENA_ARRAY(arena, const char *, most_rows + separators)}, 0};
    csv_set_delim(&parser, separator);
    csv_set_blk_size(&parser, size + 2); /* it grows a long cell by this much at a time */
    (void)csv_parse(&parser, text, size, take_cell, end_row, &splitter);
    (void)csv_fini(&parser, take_cell, end_row, &splitter);
    csv_free(&parser);
    return true;
}

static const char *column_letters(Arena *arena, int column)
{
    enum { LETTERS = 26 };
    return arena_printf(arena, "%s%c",
                        column >= LETTERS ? column_letters(arena, column / LETTERS - 1) : "",
                        'A' + column % LETTERS);
}

const char *sheet_reference(Arena *arena, const Sheet *sheet, const Row *row, int column)
{
    const char *own =
        column != NONE ? column_letters(arena, column) : arena_printf(arena, "%d", row->number);
    return sheet->is_one_of_several ? arena_printf(arena, "%s!%s", sheet->name, own) : own;
}

const char *sheet_place(Arena *arena, const Sheet *sheet, const Row *row)
{
    const char *place = row != NULL ? arena_printf(arena, "row %d: ", row->number) : "";
    return sheet != NULL && sheet->is_one_of_several
               ? arena_printf(arena, "sheet \"%s\": %s", sheet->name, place)
               : place;
}

void sheet_refuse(Problems *problems, const Sheet *sheet, const Row *row, const char *format, ...)
{
    if (problems->count >= PROBLEMS_KEPT_MAX) {
        problems->count++;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(problems->arena, format, arguments);
    va_end(arguments);
    problems_add(problems, "", "%s%s", sheet_place(problems->arena, sheet, row), cause);
}

int row_filled_count(const Row *row)
{
    int count = 0;
    for (int c = 0; c < row->cell_count; c++)
        count += *row->cells[c] != '\0';
    return count;
}
