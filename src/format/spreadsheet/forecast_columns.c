/* The layout with a column for each series and a row for each period. */
#include <string.h>

#include "cell_number.h"
#include "forecast_table.h"

/* A column is known by the first rows under its heading; the header is among a file's first. */
enum { SAMPLE_ROWS = 8, SAMPLE_NUMBERS_MIN = 3, HEADER_ROWS_MAX = 100 };

typedef enum { HOLDS_TEXT, HOLDS_DATES, HOLDS_TIMES, HOLDS_NUMBERS } Content;

typedef struct {
    int date, time, number; /* columns, or NONE */
} LabelColumns;

static const Row *rows_end(const Sheet *sheet)
{
    return sheet->rows + sheet->row_count;
}

static int numbers_below(const Sheet *sheet, const Row *header, int column, int row_count)
{
    int count = 0;
    for (const Row *row = header + 1; row < rows_end(sheet) && row - header <= row_count; row++)
        count += cell_is_number(row_cell(row, column));
    return count;
}

static bool heads_load(const Sheet *sheet, const Row *row)
{
    /* One cell above wider rows is a title. */
    for (const Row *below = row; below < rows_end(sheet) && below - row <= SAMPLE_ROWS; below++)
        if (row->cell_count == 1 && below->cell_count > 1)
            return false;
    for (int c = 0; c < row->cell_count && c < COLUMNS_MAX; c++)
        if (numbers_below(sheet, row, c, SAMPLE_ROWS) >= SAMPLE_NUMBERS_MIN &&
            heading_kind(row->cells[c]) == HEADING_LOAD)
            return true;
    return false;
}

static bool has_number(const Row *row)
{
    for (int c = 0; c < row->cell_count; c++)
        if (cell_is_number(row->cells[c]))
            return true;
    return false;
}

/* A title may speak of the load too, so the last such row before the numbers is the header. */
const Row *columns_find_header(const Sheet *sheet)
{
    const Row *header = NULL;
    for (int r = 0; r < sheet->row_count && r < HEADER_ROWS_MAX; r++) {
        const Row *row = &sheet->rows[r];
        if (header != NULL && row - header > SAMPLE_ROWS)
            break;
        if (!has_number(row) && heads_load(sheet, row))
            header = row;
    }
    return header;
}

static Content content_of(const ForecastTable *table, int column)
{
    const Row *header = table->header;
    bool is_period = heading_kind(row_cell(header, column)) == HEADING_PERIOD;
    int dates = 0;
    for (const Row *row = header + 1; row < rows_end(&table->sheet) && row - header <= SAMPLE_ROWS;
         row++) {
        const char *text = row_cell(row, column);
        Moment moment;
        if (!cell_moment(text, &moment))
            continue;
        /* 1500 is a time only under a heading that says so. */
        if (moment.minute > 0 && (is_period || moment.has_date || !cell_is_number(text)))
            return HOLDS_TIMES;
        dates += moment.has_date;
    }
    if (dates > 0 || (!is_period && heading_is_date(row_cell(header, column))))
        return HOLDS_DATES;
    return is_period || numbers_below(&table->sheet, header, column, PERIODS_MAX) > 0
               ? HOLDS_NUMBERS
               : HOLDS_TEXT;
}

/* The row under the header, if it has no numbers, may give each column's unit. */
static const Row *find_units_row(const ForecastTable *table)
{
    const Row *row = table->header + 1;
    Label label;
    if (row == rows_end(&table->sheet) || has_number(row) || row->cell_count == 1)
        return NULL;
    return label_read(row->cells[0], &label) ? NULL : row;
}

static void take_first(int *chosen, int column)
{
    *chosen = *chosen == NONE ? column : *chosen;
}

static void take_other_column(ForecastTable *table, int column, LabelColumns *labels)
{
    const char *heading = table->header->cells[column];
    HeadingKind kind = heading_kind(heading);
    Content content = content_of(table, column);
    if (kind != HEADING_IRRELEVANT)
        table_take_remark(table, &(Row){table->header->number, 1, &table->header->cells[column]});
    if (content == HOLDS_DATES && labels->date != NONE)
        table_refuse(table, table->header,
                     "\"%s\" is a second column of dates; keep only the day of "
                     "delivery",
                     table_quote(table, heading));
    else if (content == HOLDS_DATES)
        labels->date = column;
    else if (content == HOLDS_TIMES)
        take_first(&labels->time, column);
    else if (kind == HEADING_UNIT && content == HOLDS_TEXT)
        take_first(&table->unit_column, column);
    else if (kind == HEADING_PERIOD ||
             (content == HOLDS_NUMBERS && column == 0 && *heading == '\0'))
        take_first(&labels->number, column);
    else if (content == HOLDS_NUMBERS && *heading == '\0')
        table_refuse(table, table->header, "column %d has numbers but no heading", column + 1);
    else if (content == HOLDS_NUMBERS)
        table_take_series(table, table->header, column, heading, "");
    else if (*heading != '\0')
        table_note(table, "\"%s\" holds no numbers, and was passed over",
                   table_quote(table, heading));
}

static bool names_series(HeadingKind kind)
{
    return kind == HEADING_LOAD || kind == HEADING_RENEWABLE || kind == HEADING_ALL_RENEWABLES;
}

static LabelColumns take_columns(ForecastTable *table, const Row *units)
{
    LabelColumns labels = {NONE, NONE, NONE};
    for (int c = 0; c < table->header->cell_count; c++) {
        const char *heading = table->header->cells[c];
        if (names_series(heading_kind(heading)))
            table_take_series(table, table->header, c, heading,
                              units != NULL ? row_cell(units, c) : "");
        else
            take_other_column(table, c, &labels);
    }
    return labels;
}

static bool has_value(const ForecastTable *table, const Row *row)
{
    for (int s = 0; s < table->series_count && table->series[s].column < row->cell_count; s++)
        if (cell_is_number(row_cell(row, table->series[s].column)))
            return true;
    return false;
}

static bool is_summary(const Row *row)
{
    for (int c = 0; c < row->cell_count; c++)
        if (heading_is_summary(row->cells[c]))
            return true;
    return false;
}

/* Files joined end to end repeat the header; one that differs would change what columns mean. */
static void pass_over(ForecastTable *table, const Row *row)
{
    for (int s = 0; s < table->series_count && table->series[s].column < row->cell_count; s++) {
        const char *text = row_cell(row, table->series[s].column);
        if (strcasecmp(text, table->series[s].heading) == 0 && s + 1 == table->series_count)
            return;
        if (row->cell_count > 1 && strcasecmp(text, table->series[s].heading) != 0 &&
            names_series(heading_kind(text))) {
            table_refuse(table, row,
                         "this header differs from that of row %d; save one table to a file",
                         table->header->number);
            return;
        }
    }
    table_take_remark(table, row);
}

/* A date that is written once, in merged cells, holds for the rows below. */
static void add_date(ForecastTable *table, int column, Label *label)
{
    const char *text = row_cell(label->row, column);
    Moment day =
        table->label_count > 0 ? table->labels[table->label_count - 1].moment : (Moment){0};
    if ((*text != '\0' && !cell_moment(text, &day)) || !day.has_date) {
        table_refuse(table, label->row, "\"%s\" is not a date such as 2030-07-02",
                     table_quote(table, text));
        return;
    }
    label->moment.has_date = true;
    label->moment.month_first = day.month_first;
    label->moment.day_first = day.day_first;
}

static void take_label(ForecastTable *table, const LabelColumns *columns, Label label)
{
    if (label.row->cell_count > table->header->cell_count)
        table_refuse(table, label.row, "there are more cells than headings%s",
                     table->sheet.separator == ',' ? "; is there a comma in a number?" : "");
    if (columns->date != NONE && !label.moment.has_date)
        add_date(table, columns->date, &label);
    table->labels[table->label_count++] = label;
}

static void take_row(ForecastTable *table, const LabelColumns *columns, const Row *row)
{
    int column = columns->time != NONE ? columns->time : columns->number;
    Label label = {.row = row, .column = NONE, .text = row_cell(row, column)};
    bool is_labelled = column != NONE && label_read(label.text, &label);
    if (!is_labelled && !has_value(table, row))
        pass_over(table, row);
    else if (!is_labelled && is_summary(row))
        table_take_summary(table, row);
    else if (is_labelled || column == NONE)
        take_label(table, columns, label);
    else
        table_refuse(
            table, row,
            "\"%s\" is not a time such as 00:15 or 2030-07-02 00:15, nor a period's number%s",
            table_quote(table, label.text),
            cell_is_number(label.text) ? "; format the column as times before saving" : "");
}

void columns_read(ForecastTable *table)
{
    size_t known_problems = table->problems->count;
    const Row *units = find_units_row(table);
    LabelColumns columns = take_columns(table, units);
    if (table->problems->count > known_problems)
        return;
    if (columns.time == NONE && columns.number == NONE)
        table->labelled_by = "order";
    table->labels = ARENA_ARRAY(table->arena, Label, table->sheet.row_count);
    for (const Row *row = table->header + 1;
         row < rows_end(&table->sheet) && !table_is_hopeless(table); row++)
        take_row(table, &columns, row);
}
