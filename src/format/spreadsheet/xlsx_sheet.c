/* The cells of one sheet of a workbook. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cell_moment.h"
#include "cell_number.h"
#include "xlsx.h"
#include "xlsx_parts.h"

enum { EXCEL_COLUMNS = 16384, EXCEL_ROWS = 1 << 20 };

typedef enum { CELL_NUMBER, CELL_DATE, CELL_SHARED, CELL_FLAG, CELL_TEXT } CellType;

typedef struct {
    Workbook *workbook;
    Sheet *sheet;
    int row_room;
    Row row; /* the one being read, with room for every column */
    int column;
    CellType type;
    bool has_formula;
    RichText value;
} SheetReader;

typedef struct {
    int row, column; /* from 1, and from 0; 0 and NONE if they are not given */
} Address;

bool workbook_count_cells(Workbook *workbook, int count)
{
    if (count > SHEET_CELLS_MAX - workbook->cell_count)
        package_refuse(workbook->package, "the file has more than the limit of %d cells",
                       SHEET_CELLS_MAX);
    else
        workbook->cell_count += count;
    return package_is_sound(workbook->package);
}

/* Reads such as C7, or 7 alone. What lies beyond any sheet stays beyond it. */
static Address address_of(const char *text)
{
    int letters = 0;
    for (; isupper((unsigned char)*text) && letters <= EXCEL_COLUMNS; text++)
        letters = 26 * letters + *text - 'A' + 1;
    long row = strtol(text, NULL, 10);
    return (Address){row >= 0 && row <= EXCEL_ROWS ? (int)row : EXCEL_ROWS + 1, letters - 1};
}

static CellType type_of(const Workbook *workbook, const char **attributes)
{
    const char *type = xml_attribute(attributes, "t");
    if (*type != '\0' && strcmp(type, "n") != 0)
        return strcmp(type, "s") == 0 ? CELL_SHARED : *type == 'b' ? CELL_FLAG : CELL_TEXT;
    long style = strtol(xml_attribute(attributes, "s"), NULL, 10);
    return style >= 0 && style < workbook->style_count && workbook->is_date_style[style]
               ? CELL_DATE
               : CELL_NUMBER;
}

static void start_row(SheetReader *reader, const char **attributes)
{
    int number = address_of(xml_attribute(attributes, "r")).row;
    number = number > 0 ? number : reader->row.number + 1;
    if (number <= reader->row.number || number > EXCEL_ROWS)
        package_refuse_as_damaged(reader->workbook->package);
    reader->row.number = number;
    reader->row.cell_count = 0;
    reader->column = NONE;
}

static void start_cell(SheetReader *reader, const char **attributes)
{
    int column = address_of(xml_attribute(attributes, "r")).column;
    column = column != NONE ? column : reader->column + 1;
    if (column <= reader->column || column >= EXCEL_COLUMNS)
        package_refuse_as_damaged(reader->workbook->package);
    reader->column = column;
    reader->type = type_of(reader->workbook, attributes);
    reader->has_formula = false;
}

static const char *cell_text(SheetReader *reader)
{
    Workbook *workbook = reader->workbook;
    const char *text = rich_text_take(workbook, &reader->value);
    double days = 0;
    MomentText moment;
    if (*text == '\0')
        return reader->has_formula && reader->type != CELL_TEXT ? UNSAVED_FORMULA : "";
    if (reader->type == CELL_FLAG)
        return *text == '0' ? "FALSE" : "TRUE";
    if (reader->type == CELL_DATE && cell_number(text, '.', 0, &days) &&
        serial_format(days, workbook->since_1904, &moment))
        return arena_strdup(workbook->arena, moment.text);
    if (reader->type != CELL_SHARED)
        return text;
    long index = strtol(text, NULL, 10);
    if (index < 0 || index >= workbook->string_count) {
        package_refuse_as_damaged(workbook->package);
        return "";
    }
    package_count_bytes(workbook->package, strlen(workbook->strings[index]));
    return workbook->strings[index];
}

/* The row must have room for the column. */
static void put_cell(Row *row, int column, const char *text)
{
    while (row->cell_count <= column)
        row->cells[row->cell_count++] = "";
    row->cells[column] = text;
}

static void end_row(SheetReader *reader)
{
    Sheet *sheet = reader->sheet;
    Arena *arena = reader->workbook->arena;
    Row row = reader->row;
    reader->row.cell_count = 0;
    if (row.cell_count == 0 || !workbook_count_cells(reader->workbook, row.cell_count))
        return;
    row.cells = arena_copy(arena, row.cells, row.cell_count, sizeof *row.cells);
    ARENA_RESERVE(arena, sheet->rows, reader->row_room, sheet->row_count + 1);
    sheet->rows[sheet->row_count++] = row;
}

static int compare_row_numbers(const void *number, const void *row)
{
    return *(const int *)number - ((const Row *)row)->number;
}

/* Sideways a merged heading needs no help: it reads as it does in CSV, by the blanks after it. */
static void fill_merged_down(SheetReader *reader, const char *range)
{
    Workbook *workbook = reader->workbook;
    Sheet *sheet = reader->sheet;
    const char *colon = strchr(range, ':');
    Address top = address_of(range);
    Row *first = colon != NULL && sheet->row_count > 0
                     ? bsearch(&top.row, sheet->rows, sheet->row_count, sizeof *sheet->rows,
                               compare_row_numbers)
                     : NULL;
    if (first == NULL || *row_cell(first, top.column) == '\0')
        return;
    const char *text = first->cells[top.column];
    int last = address_of(colon + 1).row;
    for (Row *row = first + 1; row < rows_end(sheet) && row->number <= last; row++) {
        bool is_short = row->cell_count <= top.column;
        package_count_bytes(workbook->package, strlen(text));
        if (!workbook_count_cells(workbook, is_short ? top.column + 1 : 1))
            return;
        if (is_short)
            row->cells = memcpy(ARENA_ARRAY(workbook->arena, const char *, top.column + 1),
                                row->cells, row->cell_count * sizeof *row->cells);
        put_cell(row, top.column, text);
    }
}

static void on_start(void *context, const char *name, const char **attributes)
{
    SheetReader *reader = context;
    if (strcmp(name, "c") == 0)
        start_cell(reader, attributes);
    else if (strcmp(name, "row") == 0)
        start_row(reader, attributes);
    else if (strcmp(name, "f") == 0)
        reader->has_formula = true;
    else if (strcmp(name, "mergeCell") == 0)
        fill_merged_down(reader, xml_attribute(attributes, "ref"));
    else
        rich_text_start(&reader->value, name);
}

static void on_end(void *context, const char *name, const char *content)
{
    SheetReader *reader = context;
    if (strcmp(name, "c") == 0) {
        const char *text = cell_text(reader);
        if (*text != '\0' && reader->column != NONE)
            put_cell(&reader->row, reader->column, text);
    } else if (strcmp(name, "row") == 0) {
        end_row(reader);
    } else {
        rich_text_end(&reader->value, strcmp(name, "v") == 0 ? "t" : name, content);
    }
}

void workbook_read_sheet(Workbook *workbook, const char *path, Sheet *sheet)
{
    Arena *scratch = arena_new();
    SheetReader reader = {.workbook = workbook,
                          .sheet = sheet,
                          .row = {.cells = ARENA_ARRAY(scratch, const char *, EXCEL_COLUMNS)},
                          .column = NONE,
                          .value = {.runs = {.arena = scratch}}};
    package_read(workbook->package, path, &(PartReader){on_start, on_end}, &reader);
    arena_free(scratch);
}
