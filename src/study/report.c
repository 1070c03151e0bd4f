/* A study's figures as a terminal's tables, as CSV and as JSON. */
#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/numbers.h"
#include "format/json_writer.h"
#include "points.h"

#define AREA_FIGURE(name, label, unit)                                                             \
    {                                                                                              \
        {#name, label, unit}, offsetof(AreaFigures, name)                                          \
    }

static const struct {
    Column column;
    size_t offset;
} AREA_FIGURES[] = {
    AREA_FIGURE(energy_price, "energy", UNIT_PRICE),
    AREA_FIGURE(certificate_price, "certificate", UNIT_PRICE),
    AREA_FIGURE(sold_mwh, "sold", UNIT_MWH),
    AREA_FIGURE(green_sold_mwh, "green", UNIT_MWH),
    AREA_FIGURE(bought_mwh, "bought", UNIT_MWH),
    AREA_FIGURE(green_bought_mwh, "green", UNIT_MWH),
    AREA_FIGURE(quota_fulfilment, "quota met", UNIT_FRACTION),
    AREA_FIGURE(quota_shortfall_mwh, "short", UNIT_MWH),
    AREA_FIGURE(curtailment_mwh, "curtailed", UNIT_MWH),
    AREA_FIGURE(lost_load_mwh, "lost load", UNIT_MWH),
    AREA_FIGURE(profit, "profit", UNIT_MONEY),
};

static const Column POINT_COLUMN = {"point", "point", UNIT_SETTING};
static const Column AREA_COLUMN = {"area", "area", UNIT_TEXT};
static const Column CHANGE_COLUMN = {"profit_change", "against 1", UNIT_MONEY};

/* One row of a table, with the columns that it fills. Each table is built by running the same code
 * for every row, so its head and body cannot disagree. */
typedef struct {
    int count;
    Column *columns;
    Cell *cells;
} Row;

typedef void RowFiller(Arena *arena, const Study *study, int point, int area, Row *row);

static void row_add(Row *row, Column column, Cell cell)
{
    row->columns[row->count] = column;
    row->cells[row->count++] = cell;
}

static Row row_new(Arena *arena, const Study *study)
{
    enum { FIXED_COLUMNS_MAX = 32 };
    int room = FIXED_COLUMNS_MAX + study->field_count + study->roster.count;
    return (Row){0, ARENA_ARRAY(arena, Column, room), ARENA_ARRAY(arena, Cell, room)};
}

static void add_settings(const Study *study, int point, Row *row)
{
    row_add(row, POINT_COLUMN, number_cell(point + 1));
    for (int f = 0; f < study->field_count; f++)
        row_add(row, (Column){study->fields[f], study->fields[f], UNIT_SETTING},
                study->points[point].settings[f]);
}

static void add_outcome(const Point *point, Row *row)
{
    const Figures *figures = point->figures;
    row_add(row, (Column){"method", "method", UNIT_TEXT},
            text_cell(figures ? method_name(figures->method) : "failed"));
    row_add(row, (Column){"cost", "cost", UNIT_MONEY}, number_cell(figures ? figures->cost : NAN));
    row_add(row, (Column){"gap", "gap", UNIT_GAP}, number_cell(figures ? figures->gap : NAN));
    row_add(row, (Column){"warnings", "warnings", UNIT_TEXT},
            text_cell(figures ? figures->warnings : point->error));
}

static double area_figure(const Point *point, int area, size_t offset)
{
    double figure = NAN;
    if (point->figures != NULL)
        memcpy(&figure, (const char *)&point->figures->areas[area] + offset, sizeof figure);
    return figure;
}

static void add_area_figures(const Study *study, int point, int area, Row *row)
{
    for (int i = 0; i < COUNT_OF(AREA_FIGURES); i++)
        row_add(row, AREA_FIGURES[i].column,
                number_cell(area_figure(&study->points[point], area, AREA_FIGURES[i].offset)));
    size_t profit = offsetof(AreaFigures, profit);
    if (study_kind(study)->has_baseline)
        row_add(row, CHANGE_COLUMN,
                number_cell(area_figure(&study->points[point], area, profit) -
                            area_figure(&study->points[0], area, profit)));
}

static double split_from(const Point *point, int area, int seller)
{
    const AreaFigures *buyer = point->figures != NULL ? &point->figures->areas[area] : NULL;
    for (int i = 0; buyer != NULL && i < buyer->purchase_count; i++) {
        if (buyer->purchases[i].seller == seller)
            return purchase_split(buyer, &buyer->purchases[i]);
    }
    return NAN;
}

static void fill_point_row(Arena *arena, const Study *study, int point, int area, Row *row)
{
    (void)arena;
    (void)area;
    add_settings(study, point, row);
    add_outcome(&study->points[point], row);
}

static void fill_area_row(Arena *arena, const Study *study, int point, int area, Row *row)
{
    row_add(row, POINT_COLUMN, number_cell(point + 1));
    row_add(row, AREA_COLUMN, text_cell(study->roster.ids[area]));
    add_area_figures(study, point, area, row);
    const char *sellers = "";
    for (int s = 0; s < study->roster.count; s++) {
        double split = split_from(&study->points[point], area, s);
        if (split > 0)
            sellers = arena_printf(arena, "%s%s%s %.1f%%", sellers, *sellers ? ", " : "",
                                   study->roster.ids[s], 100 * split);
    }
    row_add(row, (Column){"split", "bought from", UNIT_TEXT}, text_cell(sellers));
}

static void fill_csv_row(Arena *arena, const Study *study, int point, int area, Row *row)
{
    add_settings(study, point, row);
    row_add(row, AREA_COLUMN, text_cell(study->roster.ids[area]));
    add_area_figures(study, point, area, row);
    for (int s = 0; s < study->roster.count; s++) {
        if (!study->roster.sells[s])
            continue;
        bool names_columns = point == 0 && area == 0;
        const char *key =
            names_columns ? arena_printf(arena, "split/%s", study->roster.ids[s]) : "";
        row_add(row, (Column){key, key, UNIT_FRACTION},
                number_cell(split_from(&study->points[point], area, s)));
    }
    add_outcome(&study->points[point], row);
}

/* The first row gives the table its columns. */
static Table *tabulate(Arena *arena, const Study *study, RowFiller *fill, int rows_a_point)
{
    Row head = row_new(arena, study);
    fill(arena, study, 0, 0, &head);
    Table *table = table_new(arena, head.columns, head.count, study->point_count * rows_a_point);
    Row row = row_new(arena, study);
    for (int i = 0; i < study->point_count * rows_a_point; i++) {
        row.count = 0;
        fill(arena, study, i / rows_a_point, i % rows_a_point, &row);
        for (int c = 0; c < row.count; c++)
            table_add(table, row.cells[c]);
    }
    return table;
}

static void print_text(Arena *arena, const Study *study, FILE *out)
{
    if (study->spec->title != NULL)
        (void)fprintf(out, "%s\n\n", study->spec->title);
    if (study->spec->kind == KIND_MARKET_POWER) {
        (void)fputs("Changes when one seller marks up its offers, at true costs.\n", out);
        table_print_text(arena, market_power_screen(arena, study), out);
        return;
    }
    table_print_text(arena, tabulate(arena, study, fill_point_row, 1), out);
    (void)fputs("\nPrices are means over the day; volumes are MWh, and trade is spot.\n", out);
    table_print_text(arena, tabulate(arena, study, fill_area_row, study->roster.count), out);
}

static void put_area(TextBuffer *out, const Study *study, int point, int area, Row *row)
{
    const AreaFigures *figures = &study->points[point].figures->areas[area];
    put_open(out, study->roster.ids[area], "{");
    row->count = 0;
    add_area_figures(study, point, area, row);
    put_cells(out, row->columns, row->cells, row->count);
    put_open(out, "split", "{");
    for (int i = 0; i < figures->purchase_count; i++) {
        const Purchase *purchase = &figures->purchases[i];
        put_cell(out, study->roster.ids[purchase->seller],
                 number_cell(purchase_split(figures, purchase)), UNIT_FRACTION);
    }
    text_buffer_add(out, "}}");
}

static void put_point(TextBuffer *out, const Study *study, int index, Row *row)
{
    const Point *point = &study->points[index];
    put_open(out, NULL, "{");
    put_open(out, "values", "[");
    for (int f = 0; f < study->field_count; f++)
        put_cell(out, NULL, point->settings[f], UNIT_SETTING);
    text_buffer_add(out, "]");
    if (point->figures == NULL) {
        put_text(out, "error", point->error);
    } else {
        row->count = 0;
        add_outcome(point, row);
        put_cells(out, row->columns, row->cells, row->count);
        put_open(out, "areas", "{");
        for (int a = 0; a < study->roster.count; a++)
            put_area(out, study, index, a, row);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "}");
}

static void put_table(TextBuffer *out, const char *key, const Table *table)
{
    put_open(out, key, "[");
    for (size_t first = 0; first < table->cell_count; first += table->column_count) {
        put_open(out, NULL, "{");
        put_cells(out, table->columns, &table->cells[first], table->column_count);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

static void print_json(Arena *arena, const Study *study, FILE *file)
{
    TextBuffer *out = &(TextBuffer){.arena = arena};
    put_open(out, NULL, "{");
    put_text(out, "kind", STUDY_KIND_NAMES[study->spec->kind]);
    put_text(out, "date", date_format(study->market->date).text);
    put_cell(out, "title", (Cell){study->spec->title, NAN}, UNIT_TEXT);
    put_open(out, "fields", "[");
    for (int f = 0; f < study->field_count; f++)
        put_text(out, NULL, study->fields[f]);
    text_buffer_add(out, "]");
    put_open(out, "points", "[");
    Row row = row_new(arena, study);
    for (int p = 0; p < study->point_count; p++)
        put_point(out, study, p, &row);
    text_buffer_add(out, "]");
    if (study->spec->kind == KIND_MARKET_POWER)
        put_table(out, "screen", market_power_screen(arena, study));
    (void)fprintf(file, "%s}\n", out->bytes);
}

void study_print(const Study *study, StudyFormat format, FILE *out)
{
    Arena *arena = arena_new();
    if (format == STUDY_AS_JSON)
        print_json(arena, study, out);
    else if (format == STUDY_AS_TABLE)
        print_text(arena, study, out);
    else if (study->spec->kind == KIND_MARKET_POWER)
        table_print_csv(arena, market_power_screen(arena, study), out);
    else
        table_print_csv(arena, tabulate(arena, study, fill_csv_row, study->roster.count), out);
    arena_free(arena);
}
