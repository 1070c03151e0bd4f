/* The layout with a row for each series and a column for each period. */
#include <stdlib.h>

#include "cell_number.h"
#include "forecast_table.h"

enum { HEADER_LABELS_MIN = 12, HEADER_ROWS_MAX = 100 };

/* What a row says outside the periods' columns. */
typedef struct {
    const char *heading, *unit;
    Label day;
} RowName;

/* Values can look like labels too, but do not climb in even steps. */
static bool heads_periods(const Row *row)
{
    int run = 0;
    int previous = NONE;
    for (int c = 0; c < row->cell_count && c < COLUMNS_MAX && run < HEADER_LABELS_MIN; c++) {
        Moment moment;
        int place = NONE;
        bool follows = false;
        if (cell_moment(row->cells[c], &moment) && moment.has_time) {
            place = moment.minute;
            follows =
                place != previous && (place - previous) % 5 == 0 && abs(place - previous) <= 60;
        } else if (cell_period_number(row->cells[c], &place)) {
            follows = abs(place - previous) == 1;
        }
        run = follows ? run + 1 : 0;
        previous = place;
    }
    return run >= HEADER_LABELS_MIN;
}

const Row *rows_find_header(const Sheet *sheet)
{
    for (int r = 0; r < sheet->row_count && r < HEADER_ROWS_MAX; r++)
        if (heads_periods(&sheet->rows[r]))
            return &sheet->rows[r];
    return NULL;
}

/* Returns, for each of the header's columns, whether it is a period's. */
static const bool *take_labels(ForecastTable *table)
{
    const Row *header = table->header;
    bool *is_period = ARENA_ARRAY(table->arena, bool, header->cell_count);
    table->labels = ARENA_ARRAY(table->arena, Label, header->cell_count);
    for (int c = 0; c < header->cell_count; c++) {
        Label label = {.row = header, .column = c, .text = header->cells[c]};
        is_period[c] = label_read(label.text, &label);
        if (is_period[c])
            table->labels[table->label_count++] = label;
        else
            table_take_remark(table, &(Row){header->number, 1, &header->cells[c]});
    }
    return is_period;
}

static bool has_value(const ForecastTable *table, const Row *row)
{
    for (int i = 0; i < table->label_count && table->labels[i].column < row->cell_count; i++)
        if (cell_is_number(row->cells[table->labels[i].column]))
            return true;
    return false;
}

static bool tells_more(const char *text, const char *heading)
{
    HeadingKind kind = heading_kind(text);
    if (kind == HEADING_UNKNOWN || kind == HEADING_PERIOD || kind == HEADING_UNIT)
        return *heading == '\0';
    return kind == HEADING_IRRELEVANT || heading_kind(heading) == HEADING_UNKNOWN;
}

static RowName name_row(const ForecastTable *table, const bool *is_period, const Row *row)
{
    RowName name = {"", "", {.row = row}};
    for (int c = 0; c < row->cell_count && c < table->header->cell_count; c++) {
        const char *text = row->cells[c];
        HeadingKind column =
            is_period[c] ? HEADING_IRRELEVANT : heading_kind(table->header->cells[c]);
        Moment moment;
        if (column == HEADING_IRRELEVANT)
            continue;
        if (cell_moment(text, &moment) && moment.has_date)
            name.day = (Label){.row = row, .text = text, .moment = moment};
        else if (column == HEADING_UNIT ||
                 (heading_kind(text) == HEADING_UNKNOWN && remark_unit(text) != NULL))
            name.unit = text;
        else if (!cell_is_number(text) && tells_more(text, name.heading))
            name.heading = text;
    }
    return name;
}

/* A column that is headed as one of dates must not pass unread: the row may be another day's. */
static void check_row(ForecastTable *table, const Row *row)
{
    if (row->cell_count > table->header->cell_count)
        table_refuse(table, row, "there are more cells than headings");
    for (int c = 0; c < table->labels[0].column; c++) {
        Moment moment;
        const char *text = row_cell(row, c);
        if (*text != '\0' && heading_is_date(table->header->cells[c]) &&
            !(cell_moment(text, &moment) && moment.has_date))
            table_refuse(table, row, "\"%s\" is not a date such as 2030-07-02",
                         table_quote(table, text));
    }
}

/* Lists the rows of numbers by their dates; one written once, in merged cells, holds below. */
static int date_rows(ForecastTable *table, const bool *is_period, Label *days)
{
    int count = 0;
    const Row *end = table->sheet.rows + table->sheet.row_count;
    for (const Row *row = table->header + 1; row < end; row++) {
        if (!has_value(table, row)) {
            table_take_remark(table, row);
            continue;
        }
        check_row(table, row);
        Label day = name_row(table, is_period, row).day;
        days[count] = day.moment.has_date || count == 0 ? day : days[count - 1];
        days[count++].row = row;
    }
    return count;
}

void rows_read(ForecastTable *table)
{
    size_t known_problems = table->problems->count;
    const bool *is_period = take_labels(table);
    Label *days = ARENA_ARRAY(table->arena, Label, table->sheet.row_count);
    int count = date_rows(table, is_period, days);
    if (table->problems->count > known_problems || !table_settle_dates(table, days, count))
        return;
    int taken = 0;
    for (const Label *day = days; day < days + count; day++) {
        if (day->moment.has_date && date_compare(day->moment.month_first, table->date) != 0)
            continue;
        RowName name = name_row(table, is_period, day->row);
        taken++;
        if (heading_kind(name.heading) == HEADING_UNKNOWN && heading_is_summary(name.heading))
            table_note(table, "row %d is a summary, and was passed over", day->row->number);
        else
            table_take_series(table, day->row, NONE, name.heading, name.unit);
    }
    if (taken == 0 && count > 0)
        table_refuse_other_days(table, days, count);
    else if (taken < count)
        table_note(table, "the file has other days too; only %s was taken",
                   date_format(table->date).text);
}
