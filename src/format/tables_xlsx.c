/* The only code that calls libxlsxwriter. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include "base/numbers.h"
#include "base/text.h"
#include "format/text_buffer.h"
#include "table_cells.h"

enum { WIDTH_LEAST = 10, WIDTH_MOST = 50, WIDTH_MARGIN = 2, NUMBER_BYTES = 32 };

/* Any fixed time, so that the same tables give the same bytes and the same ETag. */
static const time_t CREATED_S = 946684800;

typedef struct {
    Arena *arena;
    lxw_worksheet *sheet;
    lxw_format *heading, *text;
} Pen;

/* The library writes 16 digits, so a number that needs 17 can be exact only as text. */
static bool survives_saving(double number)
{
    char digits[NUMBER_BYTES];
    (void)snprintf(digits, sizeof digits, "%.16g", number);
    return strtod(digits, NULL) == number;
}

static TableCell as_saved(Arena *arena, TableCell cell)
{
    if (cell.text != NULL)
        return cell;
    if (cell.decimals != DECIMALS_EXACT) {
        double scale = pow(10, cell.decimals);
        cell.number = round(cell.number * scale) / scale + 0.0;
    } else if (!survives_saving(cell.number)) {
        TextBuffer digits = {.arena = arena};
        text_buffer_add_exact(&digits, cell.number);
        cell.text = digits.bytes;
    }
    return cell;
}

static bool write_cell(const Pen *pen, int row, int column, TableCell cell)
{
    if (cell.text == NULL)
        return worksheet_write_number(pen->sheet, row, column, cell.number, NULL) == LXW_NO_ERROR;
    return *cell.text == '\0' ||
           worksheet_write_string(pen->sheet, row, column, cell.text,
                                  row == 0 ? pen->heading : pen->text) == LXW_NO_ERROR;
}

static bool write_table(const Pen *pen, const NamedTable *table)
{
    double *widths = arena_filled(pen->arena, LXW_COL_MAX, WIDTH_LEAST);
    int row = 0;
    int column = 0;
    int column_count = 0;
    for (int c = 0; c < table->cell_count; c++) {
        TableCell cell = as_saved(pen->arena, table->cells[c]);
        if (column == LXW_COL_MAX || !write_cell(pen, row, column, cell))
            return false;
        double width = cell.text != NULL ? text_width(cell.text)
                                         : log10(fabs(cell.number) + 1) + cell.decimals + 2;
        widths[column] = clamp(ceil(width), widths[column], WIDTH_MOST);
        column_count += column == column_count;
        row += cell.ends_row;
        column = cell.ends_row ? 0 : column + 1;
    }
    for (int c = 0; c < column_count; c++)
        (void)worksheet_set_column(pen->sheet, c, c, widths[c] + WIDTH_MARGIN, NULL);
    worksheet_freeze_panes(pen->sheet, 1, 0);
    return true;
}

static bool write_workbook(const Tables *tables, const char *path)
{
    lxw_workbook *workbook = workbook_new(path);
    if (workbook == NULL)
        return false;
    (void)workbook_set_properties(workbook, &(lxw_doc_properties){.created = CREATED_S});
    Pen pen = {tables->arena, NULL, workbook_add_format(workbook), workbook_add_format(workbook)};
    bool written = pen.heading != NULL && pen.text != NULL;
    if (written) {
        format_set_bold(pen.heading);
        /* So that Excel leaves an id such as 001 or 1-2 alone when its cell is edited. */
        format_set_num_format(pen.text, "@");
    }
    for (const NamedTable *table = tables->first; table != NULL && written; table = table->next) {
        pen.sheet = workbook_add_worksheet(workbook, table->name);
        written = pen.sheet != NULL && write_table(&pen, table);
    }
    return workbook_close(workbook) == LXW_NO_ERROR && written;
}

static char *read_whole(Arena *arena, int file, size_t *size)
{
    off_t length = lseek(file, 0, SEEK_END);
    if (length <= 0)
        return NULL;
    char *bytes = arena_alloc(arena, length, 1);
    *size = length;
    return pread(file, bytes, length, 0) == length ? bytes : NULL;
}

/* The library writes only to a named file; one in memory needs no clearing up. */
char *tables_xlsx(const Tables *tables, size_t *size)
{
    int file = memfd_create("workbook", MFD_CLOEXEC);
    if (file < 0)
        return NULL;
    char *bytes = write_workbook(tables, arena_printf(tables->arena, "/proc/self/fd/%d", file))
                      ? read_whole(tables->arena, file, size)
                      : NULL;
    (void)close(file);
    return bytes;
}
