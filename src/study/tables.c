/* A study's document as rows, for a file or a terminal. */
#include <math.h>

#include "columns.h"
#include "format/text_table.h"
#include "study/document.h"

typedef struct {
    Column column;
    const char *text; /* or else a number; NAN leaves it blank */
    double number;
} Cell;

/* Every row is made by the same code, and each cell knows its column, so that a table's head and
 * body cannot disagree. */
typedef struct {
    Arena *arena;
    const json_t *study;
    const json_t *cleared; /* a point that has every area and corridor, or NULL */
    int row_count, count, room;
    Cell *cells;
} Rows;

typedef void RowMaker(Rows *rows, const char *date, const json_t *day);

static void add_cell(Rows *rows, Column column, const char *text, double number)
{
    ARENA_RESERVE(rows->arena, rows->cells, rows->room, rows->count + 1);
    rows->cells[rows->count++] = (Cell){column, text, number};
}

static void add_value(Rows *rows, Column column, const json_t *value)
{
    const char *flag = json_is_true(value) ? "true" : "false";
    add_cell(rows, column, json_is_boolean(value) ? flag : json_string_value(value),
             json_is_number(value) ? json_number_value(value) : NAN);
}

static Column named(const char *key, ColumnUnit unit)
{
    return (Column){key, key, .unit = unit};
}

static void add_figures(Rows *rows, const Column *columns, const json_t *object)
{
    for (const Column *column = columns; column->key != NULL; column++)
        add_value(rows, *column, json_object_get(object, column->key));
}

static void begin_row(Rows *rows, const char *date)
{
    rows->row_count++;
    if (date != NULL)
        add_cell(rows, named("date", UNIT_TEXT), date, NAN);
}

static void add_point_number(Rows *rows, size_t index)
{
    add_cell(rows, named("point", UNIT_SETTING), NULL, (double)index + 1);
}

static void add_settings(Rows *rows, const json_t *point)
{
    const json_t *fields = json_object_get(rows->study, "fields");
    for (size_t f = 0; f < json_array_size(fields); f++)
        add_value(rows, named(json_string_value(json_array_get(fields, f)), UNIT_SETTING),
                  json_array_get(json_object_get(point, "values"), f));
}

static void add_outcome(Rows *rows, const json_t *point)
{
    const json_t *error = json_object_get(point, "error");
    add_cell(rows, named("method", UNIT_TEXT),
             error != NULL ? "failed" : json_string_value(json_object_get(point, "method")), NAN);
    add_figures(rows, POINT_COLUMNS, point);
    add_value(rows, named("warnings", UNIT_TEXT),
              error != NULL ? error : json_object_get(point, "warnings"));
    const char *id = NULL;
    json_t *price = NULL;
    json_object_foreach (json_object_get(rows->cleared, "corridor_price"), id, price) {
        add_value(rows, named(arena_printf(rows->arena, "corridor_price/%s", id), UNIT_PRICE),
                  json_object_get(json_object_get(point, "corridor_price"), id));
    }
}

static void add_splits(Rows *rows, const json_t *area)
{
    const char *id = NULL;
    json_t *seller = NULL;
    json_object_foreach (json_object_get(rows->cleared, "areas"), id, seller) {
        if (json_is_number(json_object_get(seller, "certificate_price")))
            add_value(rows, named(arena_printf(rows->arena, "split/%s", id), UNIT_FRACTION),
                      json_object_get(json_object_get(area, "split"), id));
    }
}

static void add_sellers_in_words(Rows *rows, const json_t *area)
{
    const char *sellers = "";
    const char *id = NULL;
    json_t *split = NULL;
    json_object_foreach (json_object_get(area, "split"), id, split) {
        if (json_number_value(split) > 0)
            sellers = arena_printf(rows->arena, "%s%s%s %.1f%%", sellers, *sellers ? ", " : "", id,
                                   100 * json_number_value(split));
    }
    add_cell(rows, named("bought from", UNIT_TEXT), sellers, NAN);
}

static void add_file_row(Rows *rows, const char *date, size_t index, const json_t *point,
                         const char *id)
{
    const json_t *area = json_object_get(json_object_get(point, "areas"), id);
    begin_row(rows, date);
    add_point_number(rows, index);
    add_settings(rows, point);
    add_cell(rows, named("area", UNIT_TEXT), id, NAN);
    add_figures(rows, AREA_COLUMNS, area);
    add_splits(rows, area);
    add_outcome(rows, point);
}

/* A day that failed has one row, as a point that failed does if no point has cleared. */
static void make_file_rows(Rows *rows, const char *date, const json_t *day)
{
    const json_t *points = json_object_get(day, "points");
    if (points == NULL)
        add_file_row(rows, date, 0, day, "");
    for (size_t p = 0; p < json_array_size(points); p++) {
        const char *id = NULL;
        json_t *area = NULL;
        json_object_foreach (json_object_get(rows->cleared, "areas"), id, area) {
            add_file_row(rows, date, p, json_array_get(points, p), id);
        }
        if (rows->cleared == NULL)
            add_file_row(rows, date, p, json_array_get(points, p), "");
    }
}

static void make_point_rows(Rows *rows, const char *date, const json_t *day)
{
    const json_t *points = json_object_get(day, "points");
    for (size_t p = 0; p < json_array_size(points); p++) {
        begin_row(rows, date);
        add_point_number(rows, p);
        add_settings(rows, json_array_get(points, p));
        add_outcome(rows, json_array_get(points, p));
    }
}

static void make_area_rows(Rows *rows, const char *date, const json_t *day)
{
    const json_t *points = json_object_get(day, "points");
    for (size_t p = 0; p < json_array_size(points); p++) {
        const char *id = NULL;
        json_t *area = NULL;
        json_object_foreach (json_object_get(json_array_get(points, p), "areas"), id, area) {
            begin_row(rows, date);
            add_point_number(rows, p);
            add_cell(rows, named("area", UNIT_TEXT), id, NAN);
            add_figures(rows, AREA_COLUMNS, area);
            add_sellers_in_words(rows, area);
        }
    }
}

/* A screen with nothing in it has one blank row. */
static void make_screen_rows(Rows *rows, const char *date, const json_t *day)
{
    const json_t *screen = json_object_get(day, "screen");
    for (size_t r = 0; r == 0 || r < json_array_size(screen); r++) {
        const json_t *row = json_array_get(screen, r);
        begin_row(rows, date);
        add_value(rows, named("seller", UNIT_TEXT), json_object_get(row, "seller"));
        add_value(rows, named("markup", UNIT_SETTING), json_object_get(row, "markup"));
        add_figures(rows, SCREEN_COLUMNS, row);
    }
}

static Rows rows_new(Arena *arena, const json_t *study)
{
    const json_t *points = json_object_get(study, "points");
    Rows rows = {arena, .study = study};
    for (size_t p = 0; rows.cleared == NULL && p < json_array_size(points); p++) {
        if (json_object_get(json_array_get(points, p), "areas") != NULL)
            rows.cleared = json_array_get(points, p);
    }
    return rows;
}

static int column_count(const Rows *rows)
{
    return rows->row_count > 0 ? rows->count / rows->row_count : 0;
}

static void add_to_file(Tables *tables, const Cell *cell)
{
    if (cell->text != NULL)
        tables_text(tables, cell->text);
    else
        tables_number(tables, cell->number, unit_decimals(cell->column.unit));
}

Tables *study_tables(Arena *arena, const json_t *study)
{
    RowMaker *make = json_object_get(study, "screen") ? make_screen_rows : make_file_rows;
    const json_t *days = json_object_get(study, "days");
    Rows rows = rows_new(arena, study);
    make(&rows, days != NULL ? "all" : NULL, study);
    for (size_t d = 0; d < json_array_size(days); d++) {
        const json_t *day = json_array_get(days, d);
        make(&rows, json_string_value(json_object_get(day, "date")), day);
    }
    Tables *tables = tables_new(arena);
    tables_start(tables, "study");
    int columns = column_count(&rows);
    for (int c = 0; c < columns; c++)
        tables_text(tables, rows.cells[c].column.key);
    tables_end_row(tables);
    for (int r = 0; r < rows.row_count; r++) {
        for (int c = 0; c < columns; c++)
            add_to_file(tables, &rows.cells[r * columns + c]);
        tables_end_row(tables);
    }
    return tables;
}

/* A terminal shows fewer digits, and fractions as percent. */
static const char *shown(Arena *arena, const Cell *cell)
{
    if (cell->text != NULL)
        return *cell->text != '\0' ? cell->text : "-";
    if (!isfinite(cell->number))
        return "-";
    ColumnUnit unit = cell->column.unit;
    if (unit == UNIT_SETTING)
        return arena_printf(arena, "%.13g", cell->number);
    if (unit == UNIT_FRACTION || unit == UNIT_GAP)
        return arena_printf(arena, "%s%%",
                            text_grouped(arena, 100 * cell->number, unit == UNIT_GAP ? 3 : 1));
    return text_grouped(arena, cell->number, unit == UNIT_PRICE ? 2 : 0);
}

/* A column that applies to no row is left out. */
static bool is_shown(const Rows *rows, int column)
{
    for (int i = column; i < rows->count; i += column_count(rows)) {
        if (rows->cells[i].text != NULL || !isnan(rows->cells[i].number))
            return rows->cells[i].column.label != NULL;
    }
    return false;
}

static void print_rows(Arena *arena, const json_t *study, RowMaker *make, FILE *out)
{
    Rows rows = rows_new(arena, study);
    make(&rows, NULL, study);
    int columns = column_count(&rows);
    int *places = ARENA_ARRAY(arena, int, columns);
    int count = 0;
    for (int c = 0; c < columns; c++) {
        if (is_shown(&rows, c))
            places[count++] = c;
    }
    if (count == 0)
        return;
    TextTable *table = text_table_new(arena, 1 + rows.row_count, count);
    for (int i = 0; i < count; i++)
        text_table_text(table, rows.cells[places[i]].column.label);
    for (int r = 0; r < rows.row_count; r++) {
        for (int i = 0; i < count; i++)
            text_table_text(table, shown(arena, &rows.cells[r * columns + places[i]]));
    }
    text_table_print(table, out);
}

void study_print(Arena *arena, const json_t *study, FILE *out)
{
    const char *title = json_string_value(json_object_get(study, "title"));
    const char *pricing = json_string_value(json_object_get(study, "pricing"));
    size_t day_count = json_array_size(json_object_get(study, "days"));
    if (title != NULL)
        (void)fprintf(out, "%s\n\n", title);
    if (pricing != NULL)
        (void)fprintf(out, "Pricing is %s.\n", pricing);
    if (day_count > 0)
        (void)fprintf(out, "Volumes and money are sums over %zu days.\n", day_count);
    if (json_object_get(study, "screen") != NULL) {
        (void)fputs("Changes when one seller marks up its offers, at true costs.\n", out);
        print_rows(arena, study, make_screen_rows, out);
        return;
    }
    print_rows(arena, study, make_point_rows, out);
    (void)fputs("\nPrices are means over the day; volumes are MWh, and trade is spot.\n", out);
    print_rows(arena, study, make_area_rows, out);
}
