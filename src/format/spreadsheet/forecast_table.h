/* A forecast on its way out of a sheet: a layout finds the labels and series, the labels are placed
 * in the day's periods, and then the series' cells are read. */
#ifndef TGCD_FORMAT_SPREADSHEET_FORECAST_TABLE_H
#define TGCD_FORMAT_SPREADSHEET_FORECAST_TABLE_H

#include <jansson.h>

#include "base/problems.h"
#include "cell_moment.h"
#include "format/input_limits.h"
#include "heading.h"
#include "model/market.h"
#include "sheet.h"

enum { NONE = -1, SERIES_MAX = AREA_RENEWABLES_MAX + 1, COLUMNS_MAX = 16384 };

typedef struct {
    const Row *row;
    int column; /* with a row for each series, where its values are; otherwise NONE */
    const char *text;
    Moment moment;
    int number; /* of a period, which is later turned into the time at which it ends */
    bool is_number;
} Label;

typedef struct {
    const Row *row; /* its own, or the header if it is a column */
    int column;     /* its own, or NONE if it is a row */
    const char *heading, *name;
    HeadingKind kind;
    const PowerUnit *unit; /* NULL until one is known */
} Series;

typedef struct {
    Arena *arena;
    Problems *problems;
    Date date;
    int period_count;
    Sheet sheet;
    const Row *header;
    json_t *notes;

    int label_count, series_count;
    Label *labels;
    Series series[SERIES_MAX];
    int unit_column;              /* a column that gives each row's unit, or NONE */
    const PowerUnit *stated_unit; /* by a title or footnote */

    int other_cell_count; /* in rows that were passed over */

    const Label *periods[PERIODS_MAX];
    const char *labelled_by; /* start, end, number or order */
    char decimal_mark;
} ForecastTable;

/* Add a problem, and a note on how the file was read. `row` may be NULL. */
void table_refuse(ForecastTable *table, const Row *row, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void table_note(ForecastTable *table, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A cell's text, fit to be quoted in a message. */
const char *table_quote(const ForecastTable *table, const char *text);

/* True once so much is wrong that reading on would only take time. */
bool table_is_hopeless(const ForecastTable *table);

/* Passes over a row of totals or the like, with a note. */
void table_take_summary(ForecastTable *table, const Row *row);

/* Passes over a title or footnote, heeding any unit that it states. */
void table_take_remark(ForecastTable *table, const Row *row);

/* Takes a column or row of numbers as a series, or passes it over or refuses it, by its heading.
 * `unit_text` is a cell that may give its unit. */
void table_take_series(ForecastTable *table, const Row *row, int column, const char *heading,
                       const char *unit_text);

/* Reads a label; false if the text is neither a time, a date nor a period's number. */
bool label_read(const char *text, Label *label);

/* Settles whether dates such as 7/2/2030 put the day or the month first, leaving the reading in
 * month_first. False, with a problem, if the file does not tell. */
bool table_settle_dates(ForecastTable *table, Label *labels, int count);

/* Refuses a file whose dated labels are all of other days. */
void table_refuse_other_days(ForecastTable *table, const Label *labels, int count);

/* The two layouts: each finds its header in a sheet, or NULL, and reads labels and series. */
const Row *columns_find_header(const Sheet *sheet);
void columns_read(ForecastTable *table);
const Row *rows_find_header(const Sheet *sheet);
void rows_read(ForecastTable *table);

/* Fills `periods` with the labels of the day. */
void table_place_periods(ForecastTable *table);

/* The forecast, as a new reference, from the placed cells. */
json_t *table_read_values(ForecastTable *table);

#endif
