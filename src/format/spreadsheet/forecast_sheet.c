/* One sheet's table: its layout, and what its name, titles and footnotes say. */
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "forecast.h"

enum { NOTES_MAX = 20, SERIES_MAX = 5000, OTHER_CELLS_MAX = 20000 };

static const char DIGITS[] = "0123456789";

void forecast_note(Forecast *forecast, const char *format, ...)
{
    if (json_array_size(forecast->notes) >= NOTES_MAX)
        return;
    va_list arguments;
    va_start(arguments, format);
    json_t *note = json_string(arena_vprintf(forecast->arena, format, arguments));
    va_end(arguments);
    for (size_t n = 0; n < json_array_size(forecast->notes); n++)
        if (json_equal(json_array_get(forecast->notes, n), note))
            (void)json_array_remove(forecast->notes, n);
    json_array_append_new(forecast->notes, note);
}

const char *forecast_quote(const Forecast *forecast, const char *text)
{
    return text_excerpt(forecast->arena, text);
}

void forecast_add_series(Forecast *forecast, const Series *series)
{
    if (++forecast->series_count == SERIES_MAX + 1)
        SERIES_REFUSE(forecast, series, series->row, "there are more than the limit of %d series",
                      SERIES_MAX);
    if (forecast->series_count > SERIES_MAX)
        return;
    Series *added = arena_copy(forecast->arena, series, 1, sizeof *series);
    *(forecast->last != NULL ? &forecast->last->next : &forecast->first) = added;
    forecast->last = added;
}

bool table_is_hopeless(const Table *table)
{
    return table->faults.count >= PROBLEMS_KEPT_MAX || table->other_cell_count > OTHER_CELLS_MAX;
}

bool cell_is_unit(const char *text)
{
    return *text != '\0' &&
           (heading_senses(text) & ~(SENSE(POWER) | SENSE(NEUTRAL) | SENSE(UNIT))) == 0 &&
           heading_unit(text) != NULL;
}

static void take_unit(Table *table, const PowerUnit *unit)
{
    /* Titles that disagree leave no clear unit, which matters only to a heading without one. */
    if (unit != NULL && unit != table->stated_unit)
        table->stated_unit = table->stated_unit == NULL ? unit : &UNCLEAR_UNIT;
}

void table_take_remark(Table *table, const Row *row)
{
    if (table_is_hopeless(table))
        return;
    table->other_cell_count += row->cell_count;
    if (table_is_hopeless(table))
        TABLE_REFUSE(table, row, "more than the limit of %d cells are no part of a forecast",
                     OTHER_CELLS_MAX);
    for (int c = 0; c < row->cell_count && !table_is_hopeless(table); c++) {
        bool follows_name = c > 0 && heading_senses(row->cells[c - 1]) == SENSE(UNIT);
        take_unit(table, (follows_name ? heading_unit : remark_unit)(row->cells[c]));
    }
}

static bool is_whole_date(const char *text, Date *date)
{
    Moment moment;
    bool is_date = cell_moment(text, &moment) && moment.has_date && !moment.has_time &&
                   date_compare(moment.month_first, moment.day_first) == 0;
    *date = moment.month_first;
    return is_date;
}

/* The length of the digits at the text's start, with any marks of a date between them. */
static size_t date_like_size(const char *text)
{
    static const char *const marks[] = {"-", "/", ".", "年", "月"};
    size_t size = strspn(text, DIGITS);
    for (int m = 0; m < COUNT_OF(marks); m++) {
        size_t next = size + strlen(marks[m]);
        if (strncmp(text + size, marks[m], strlen(marks[m])) == 0 &&
            strspn(text + next, DIGITS) > 0)
            return next + date_like_size(text + next);
    }
    return size;
}

/* Also such as 7月2, 7.2, 07-02 or 0702, in the year of delivery. */
static bool is_date_in_year(const Forecast *forecast, const char *text, Date *date)
{
    static const char *const joints[] = {"年", ".", "-", ""};
    bool is_date = is_whole_date(text, date);
    for (int j = 0; j < COUNT_OF(joints) && !is_date; j++)
        is_date = is_whole_date(
            arena_printf(forecast->arena, "%d%s%s", forecast->wishes.date.year, joints[j], text),
            date);
    return is_date;
}

/* True if the text has one date, as 负荷(2030-07-02) has. */
static bool date_within(const Forecast *forecast, const char *text, Date *date)
{
    int found = 0;
    while (*(text += strcspn(text, DIGITS)) != '\0') {
        size_t size = date_like_size(text);
        Date read;
        if (is_date_in_year(forecast, arena_printf(forecast->arena, "%.*s", (int)size, text),
                            &read)) {
            *date = read;
            found++;
        }
        text += size;
    }
    return found == 1;
}

static const char *other_day_in(const Forecast *forecast, const char *text)
{
    Date date;
    if (strlen(text) > HEADING_BYTES_MAX || !date_within(forecast, text, &date) ||
        date_compare(date, forecast->wishes.date) == 0)
        return NULL;
    DateText day = date_format(date);
    return arena_strdup(forecast->arena, day.text);
}

static bool has_dated_labels(const Forecast *forecast, const Table *table, const char **other_day)
{
    const Label *dated = NULL;
    const Timeline *seen = NULL;
    EACH_SERIES (series, forecast) {
        if (series->table != table || series->timeline == NULL || series->timeline == seen)
            continue;
        seen = series->timeline;
        for (const Label *label = seen->labels; label < seen->labels + seen->label_count; label++) {
            const Moment *moment = &label->moment;
            dated = dated == NULL && moment->has_date ? label : dated;
            if (moment->has_date && (moment->minute > 0 || label->is_number || seen->by_order) &&
                (date_compare(moment->month_first, forecast->wishes.date) == 0 ||
                 date_compare(moment->day_first, forecast->wishes.date) == 0))
                return true;
        }
    }
    if (dated != NULL && table->sheet->is_one_of_several) {
        DateText day = date_format(dated->moment.month_first);
        *other_day = arena_strdup(forecast->arena, day.text);
    }
    return dated != NULL;
}

/* Titles are often left as they were on an earlier day, so only a sheet's name can rule it out. */
static void find_day(Forecast *forecast, Table *table, const char *title)
{
    if (table->has_dated_rows || has_dated_labels(forecast, table, &table->other_day))
        return;
    if (forecast->wishes.naming.sheet == NULL)
        table->other_day = other_day_in(forecast, cell_folded(forecast->arena, table->sheet->name));
    const char *titled = other_day_in(forecast, title);
    if (titled != NULL && table->other_day == NULL)
        forecast_note(forecast,
                      "a title speaks of %s, but the rows have no dates and were taken for %s",
                      titled, date_format(forecast->wishes.date).text);
}

/* Returns the first title that says what the table holds, or "". */
static const char *take_titles(Forecast *forecast, Table *table, const Row *header_top)
{
    const char *name = cell_folded(forecast->arena, table->sheet->name);
    const char *title = NULL;
    take_unit(table, remark_unit(name));
    for (const Row *row = table->sheet->rows; row < header_top; row++) {
        table_take_remark(table, row);
        if (title == NULL && row->cell_count <= 2 &&
            (heading_senses(row->cells[0]) & (SENSES_OF_A_SUBJECT | SENSE(OTHER_SERIES))))
            title = row->cells[0];
    }
    table->name_senses = heading_senses(name);
    table->title_senses = title != NULL ? heading_senses(title) : 0;
    return title != NULL ? title : "";
}

bool table_read(Forecast *forecast, Table *table)
{
    Header header = {0};
    header.top = header.bottom = rows_find_header(table->sheet);
    table->by_rows = header.bottom != NULL;
    if (!table->by_rows)
        header = columns_find_header(forecast->arena, table->sheet);
    if (header.bottom == NULL)
        return false;
    table->header = header.bottom;
    const char *title = take_titles(forecast, table, header.top);
    if (table->by_rows)
        rows_read(forecast, table);
    else
        columns_read(forecast, table, &header);
    find_day(forecast, table, title);
    return true;
}

bool sheet_has_forecast(const void *forecast, const Sheet *sheet)
{
    Arena *arena = ((const Forecast *)forecast)->arena;
    return rows_find_header(sheet) != NULL || columns_find_header(arena, sheet).bottom != NULL;
}
