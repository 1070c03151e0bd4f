/* The layout with a row for each series and a column for each period. */
#include <stdlib.h>

#include "cell_number.h"
#include "forecast_table.h"

enum { HEADER_LABELS_MIN = 12, HEADER_ROWS_MAX = 100 };

typedef enum { COLUMN_NAMES, COLUMN_PERIOD, COLUMN_DATE, COLUMN_UNIT, COLUMN_IRRELEVANT } Role;

/* What a row says of itself outside the periods' columns. */
typedef struct {
    const char *heading, *unit;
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

static Role role_of(const char *heading)
{
    HeadingKind kind = heading_kind(heading);
    if (kind == HEADING_IRRELEVANT)
        return COLUMN_IRRELEVANT;
    if (heading_is_date(heading))
        return COLUMN_DATE;
    return kind == HEADING_UNIT ? COLUMN_UNIT : COLUMN_NAMES;
}

/* Returns the role of each of the header's columns. */
static const Role *take_labels(ForecastTable *table)
{
    const Row *header = table->header;
    Role *roles = ARENA_ARRAY(table->arena, Role, header->cell_count);
    table->labels = ARENA_ARRAY(table->arena, Label, header->cell_count);
    for (int c = 0; c < header->cell_count; c++) {
        Label label = {.row = header, .column = c, .text = header->cells[c]};
        roles[c] = label_read(label.text, &label) ? COLUMN_PERIOD : role_of(label.text);
        if (roles[c] == COLUMN_PERIOD)
            table->labels[table->label_count++] = label;
        else
            table_take_remark(table, &(Row){header->number, 1, &header->cells[c]});
    }
    return roles;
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

static RowName name_row(const Role *roles, const Row *row)
{
    RowName name = {"", ""};
    for (int c = 0; c < row->cell_count; c++) {
        const char *text = row->cells[c];
        Moment moment;
        if (roles[c] == COLUMN_UNIT)
            name.unit = text;
        if (roles[c] != COLUMN_NAMES || *text == '\0' || cell_is_number(text) ||
            cell_moment(text, &moment))
            continue;
        if (heading_kind(text) == HEADING_UNKNOWN && remark_unit(text) != NULL)
            name.unit = text;
        else if (tells_more(text, name.heading))
            name.heading = text;
    }
    return name;
}

/* A date must not pass unread, nor one of two be picked: the row may be another day's. */
static Label date_row(ForecastTable *table, const Role *roles, const Row *row)
{
    Label day = {.row = row};
    for (int c = 0; c < row->cell_count; c++) {
        const char *text = row->cells[c];
        Moment moment;
        if ((roles[c] != COLUMN_DATE && roles[c] != COLUMN_NAMES) || *text == '\0')
            continue;
        bool is_date = cell_moment(text, &moment) && moment.has_date;
        if (is_date && day.moment.has_date)
            table_refuse(table, row, "there are two dates; keep only the day of delivery");
        else if (is_date)
            day.moment = moment;
        else if (roles[c] == COLUMN_DATE)
            table_refuse(table, row, "\"%s\" is not a date such as 2030-07-02",
                         table_quote(table, text));
    }
    return day;
}

/* Lists the rows of numbers by their dates; one written once, in merged cells, holds below. */
static int date_rows(ForecastTable *table, const Role *roles, Label *days)
{
    int count = 0;
    const Row *end = table->sheet.rows + table->sheet.row_count;
    for (const Row *row = table->header + 1; row < end && !table_is_hopeless(table); row++) {
        if (!has_value(table, row)) {
            table_take_remark(table, row);
            continue;
        }
        if (row->cell_count > table->header->cell_count) {
            table_refuse(table, row, "there are more cells than headings");
            continue;
        }
        Label day = date_row(table, roles, row);
        days[count] = day.moment.has_date || count == 0 ? day : days[count - 1];
        days[count++].row = row;
    }
    return count;
}

void rows_read(ForecastTable *table)
{
    size_t known_problems = table->problems->count;
    const Role *roles = take_labels(table);
    Label *days = ARENA_ARRAY(table->arena, Label, table->sheet.row_count);
    int count = date_rows(table, roles, days);
    if (table->problems->count > known_problems || !table_settle_dates(table, days, count))
        return;
    int taken = 0;
    for (const Label *day = days; day < days + count && !table_is_hopeless(table); day++) {
        if (day->moment.has_date && date_compare(day->moment.month_first, table->date) != 0)
            continue;
        RowName name = name_row(roles, day->row);
        taken++;
        if (heading_kind(name.heading) == HEADING_UNKNOWN && heading_is_summary(name.heading))
            table_take_summary(table, day->row);
        else
            table_take_series(table, day->row, NONE, name.heading, name.unit);
    }
    if (taken == 0 && count > 0)
        table_refuse_other_days(table, days, count);
    else if (taken < count)
        table_note(table, "the file has other days too; only %s was taken",
                   date_format(table->date).text);
}
