/* The layout with a row for each series and a column for each period. */
#include <stdlib.h>
#include <string.h>

#include "cell_number.h"
#include "forecast.h"

enum { HEADER_LABELS_MIN = 12 };

typedef enum { COLUMN_NAMES, COLUMN_PERIOD, COLUMN_DATE, COLUMN_UNIT, COLUMN_IRRELEVANT } Role;

typedef struct {
    Forecast *forecast;
    Table *table;
    Role *roles; /* by column */
    Timeline *timeline;
    const char **names; /* by column, those of the row before */
} Layout;

/* Values can look like labels too, but do not climb in even steps. */
static bool heads_periods(const Row *row)
{
    int run = 0;
    int previous = NONE;
    for (int c = 0; c < row->cell_count && run < HEADER_LABELS_MIN; c++) {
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
        if (sheet->rows[r].cell_count <= SHEET_COLUMNS_MAX && heads_periods(&sheet->rows[r]))
            return &sheet->rows[r];
    return NULL;
}

static Role role_of(const char *heading)
{
    Senses senses = heading_senses(heading);
    if (senses & (SENSE(NOT_POWER) | SENSE(ISSUED)))
        return COLUMN_IRRELEVANT;
    if (senses & SENSE(DATE))
        return COLUMN_DATE;
    return senses & SENSE(UNIT) ? COLUMN_UNIT : COLUMN_NAMES;
}

static void take_labels(Layout *layout)
{
    const Row *header = layout->table->header;
    Timeline *timeline = layout->timeline;
    timeline->labels = ARENA_ARRAY(layout->forecast->arena, Label, header->cell_count);
    Moment zone = {0};
    for (int c = 0; c < header->cell_count; c++) {
        Label label = {.row = header, .column = c, .text = header->cells[c]};
        layout->names[c] = "";
        layout->roles[c] = label_read(label.text, &label) ? COLUMN_PERIOD : role_of(label.text);
        if (layout->roles[c] != COLUMN_PERIOD) {
            table_take_remark(layout->table, &(Row){header->number, 1, &header->cells[c]});
            zone.has_zone = zone.has_zone || heading_zone(label.text, &zone.zone_minutes);
            continue;
        }
        if (!label.moment.has_zone) {
            label.moment.has_zone = zone.has_zone;
            label.moment.zone_minutes = zone.zone_minutes;
        }
        timeline->labels[timeline->label_count++] = label;
    }
}

static bool has_value(const Timeline *timeline, const Row *row)
{
    for (int i = 0; i < timeline->label_count && timeline->labels[i].column < row->cell_count; i++)
        if (cell_is_number(row->cells[timeline->labels[i].column]))
            return true;
    return false;
}

/* Blanks before a row's first name are merged cells, which hold from above. */
static void carry_names(Layout *layout, const Row *row)
{
    bool has_begun = false;
    for (int c = 0; c < layout->table->header->cell_count; c++) {
        const char *text = row_cell(row, c);
        bool is_name = layout->roles[c] == COLUMN_NAMES && !cell_is_number(text) &&
                       !cell_moment(text, &(Moment){0});
        has_begun |= is_name && *text != '\0';
        if (has_begun || !is_name)
            layout->names[c] = is_name ? text : "";
    }
}

/* Beside a name that says what the row is, one with no known word is only its area or source. */
static Series series_of(const Layout *layout, const Row *row)
{
    Arena *arena = layout->forecast->arena;
    Series series = {layout->table,
                     layout->timeline,
                     row,
                     NONE,
                     "",
                     sheet_reference(arena, layout->table->sheet, row, NONE),
                     "",
                     .use = USE_TAKEN};
    const char *unknown = "";
    for (int c = 0; c < layout->table->header->cell_count; c++) {
        const char *name = layout->names[c];
        if (layout->roles[c] == COLUMN_UNIT)
            series.unit_text = row_cell(row, c);
        else if (cell_is_unit(name))
            series.unit_text = name;
        else if (heading_senses(name) == SENSE(UNKNOWN))
            unknown = heading_join(arena, unknown, name);
        else
            series.heading = heading_join(arena, series.heading, name);
    }
    if (heading_subject(heading_senses(series.heading)) == SUBJECT_NONE)
        series.heading = heading_join(arena, series.heading, unknown);
    return series;
}

/* A date must not pass unread, nor one of two be picked: the row may be another day's. */
static Label date_row(const Layout *layout, const Row *row)
{
    Label day = {.row = row};
    for (int c = 0; c < row->cell_count; c++) {
        const char *text = row->cells[c];
        Role role = layout->roles[c];
        Moment moment;
        if ((role != COLUMN_DATE && role != COLUMN_NAMES) || *text == '\0')
            continue;
        bool is_date = (role == COLUMN_DATE ? cell_moment_or_serial : cell_moment)(text, &moment) &&
                       moment.has_date;
        if (is_date && day.moment.has_date)
            TABLE_REFUSE(layout->table, row, "there are two dates; keep only the day of delivery");
        else if (is_date)
            day.moment = moment;
        else if (role == COLUMN_DATE)
            TABLE_REFUSE(layout->table, row, "\"%s\" is not a date such as 2030-07-02",
                         forecast_quote(layout->forecast, text));
    }
    return day;
}

/* Lists the rows of numbers by their dates; one written once, in merged cells, holds below. */
static int date_rows(const Layout *layout, Label *days)
{
    Table *table = layout->table;
    int count = 0;
    for (const Row *row = table->header + 1;
         row < rows_end(table->sheet) && !table_is_hopeless(table); row++) {
        if (!has_value(layout->timeline, row)) {
            table_take_remark(table, row);
        } else if (row->cell_count > table->header->cell_count) {
            TABLE_REFUSE(table, row, "there are more cells than headings");
        } else {
            Label day = date_row(layout, row);
            days[count] = day.moment.has_date || count == 0 ? day : days[count - 1];
            days[count++].row = row;
            table->has_dated_rows |= day.moment.has_date;
        }
    }
    return count;
}

static bool is_of_day(const Label *row, Date date)
{
    return !row->moment.has_date || date_compare(row->moment.month_first, date) == 0;
}

/* The day of delivery; or if no row is of it, the first, to show what the table would have given.
 */
static Date day_to_take(const Layout *layout, const Label *days, int count)
{
    for (const Label *day = days; day < days + count; day++)
        if (is_of_day(day, layout->forecast->wishes.date))
            return layout->forecast->wishes.date;
    DateText first = date_format(days->moment.month_first);
    layout->table->other_day = arena_strdup(layout->forecast->arena, first.text);
    return days->moment.month_first;
}

void rows_read(Forecast *forecast, Table *table)
{
    Arena *arena = forecast->arena;
    int width = table->header->cell_count;
    Layout layout = {forecast, table, ARENA_ARRAY(arena, Role, width),
                     ARENA_ARRAY(arena, Timeline, 1), ARENA_ARRAY(arena, const char *, width)};
    take_labels(&layout);
    Label *days = ARENA_ARRAY(arena, Label, table->sheet->row_count);
    int count = date_rows(&layout, days);
    if (count == 0)
        return;
    (void)labels_settle_dates(&table->faults, table->sheet, days, count);
    Date date = day_to_take(&layout, days, count);
    bool has_other_days = false;
    for (const Label *day = days; day < days + count && forecast->problems->count == 0; day++) {
        has_other_days |= !is_of_day(day, date);
        if (!is_of_day(day, date))
            continue;
        carry_names(&layout, day->row);
        Series series = series_of(&layout, day->row);
        forecast_add_series(forecast, &series);
    }
    if (has_other_days && table->other_day == NULL)
        forecast_note(forecast, "the file has other days too; only %s was taken",
                      date_format(date).text);
}
