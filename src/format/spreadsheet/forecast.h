/* A forecast on its way out of a file. A layout finds each sheet's series and their labels;
 * headings tell which series may count; those are placed in the day's periods and read; and their
 * numbers tell totals from parts. */
#ifndef TGCD_FORMAT_SPREADSHEET_FORECAST_H
#define TGCD_FORMAT_SPREADSHEET_FORECAST_H

#include "book.h"
#include "cell_moment.h"
#include "format/forecast_file.h"
#include "heading.h"
#include "model/market.h"
#include "power_unit.h"

typedef struct {
    const Row *row;
    int column; /* with a row for each series, where its values are; otherwise NONE */
    const char *text;
    Moment moment;
    int number; /* of a period, which is later turned into the time at which it ends */
    bool is_number;
} Label;

typedef enum { EDGE_UNKNOWN, EDGE_START, EDGE_END } Edge;

/* The labels that some series share. */
typedef struct {
    int label_count, label_room;
    Label *labels;
    bool by_order;
    Edge stated_edge;  /* of its period that a time marks, by the heading */
    Edge implied_edge; /* by the same times in another zone */

    const Label *periods[PERIODS_MAX];
    const char *labelled_by; /* once placed: start, end, number or order */
} Timeline;

/* The table of one sheet. */
typedef struct {
    const Sheet *sheet;
    const Row *header;
    bool by_rows;
    Problems faults; /* which matter only if one of its series does */
    Senses name_senses, title_senses;
    bool has_dated_rows;
    const char *other_day;        /* the day that it is of, if not that of delivery */
    int unit_column;              /* a column that gives each row's unit, or NONE */
    const PowerUnit *stated_unit; /* by a title or footnote */
    int other_cell_count;         /* in rows that were passed over */
} Table;

/* The reasons to pass over come last. */
typedef enum {
    USE_TAKEN,
    USE_UNSURE,
    USE_TIME,
    USE_LABEL,
    PASSED_NOT_FORECAST,
    PASSED_NOT_POWER,
    PASSED_OTHER_SERIES,
    PASSED_OTHER_DAY,
    PASSED_PART_OF_TOTAL,
    PASSED_SUPERSEDED,
    PASSED_NOT_NAMED,
    PASSED_NO_NUMBERS,
} Use;

/* A column or a row. */
typedef struct Series {
    Table *table;
    Timeline *timeline; /* NULL unless it holds values */
    const Row *row;     /* its own, or the header if it is a column */
    int column;         /* its own, or NONE if it is a row */
    const char *heading, *reference;
    const char *unit_text; /* a cell beside the heading that may give its unit */
    Use use;

    Heading words;
    Subject subject;
    bool is_named; /* by the trader */
    const char *name;
    const PowerUnit *unit;
    double *mw;
    struct Series *next;
} Series;

typedef struct {
    Arena *arena;
    Problems *problems;
    ForecastWishes wishes; /* whose period_count is known once a timeline is placed */
    Book book;
    int table_count, series_count;
    Table *tables;
    Series *first, *last;
    json_t *notes;
    bool has_named_time; /* some table has the column that the trader named */
    char decimal_mark;
} Forecast;

#define EACH_SERIES(series, forecast)                                                              \
    for (Series * (series) = (forecast)->first; (series) != NULL; (series) = (series)->next)

/* Add a problem with a table's form, and one with a series. */
#define TABLE_REFUSE(table, row, ...)                                                              \
    sheet_refuse(&(table)->faults, (table)->sheet, row, __VA_ARGS__)
#define SERIES_REFUSE(forecast, series, row, ...)                                                  \
    sheet_refuse((forecast)->problems, (series)->table->sheet, row, __VA_ARGS__)

/* forecast_sheet.c: what the layouts share. */

/* Finds a sheet's table and adds its series; false if it has none. */
bool table_read(Forecast *forecast, Table *table);

/* True if a sheet has a header of either layout. */
bool sheet_has_forecast(const void *forecast, const Sheet *sheet);

/* Adds a note on how the file was read. */
void forecast_note(Forecast *forecast, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A cell's text, fit to be quoted in a message. */
const char *forecast_quote(const Forecast *forecast, const char *text);

/* Adds a copy of a series, unless there are too many. */
void forecast_add_series(Forecast *forecast, const Series *series);

/* True once so much is wrong that reading on would only take time. */
bool table_is_hopeless(const Table *table);

/* Passes over a title, a footnote or a row of totals, heeding any unit that it states. */
void table_take_remark(Table *table, const Row *row);

/* True for a cell that holds a unit of power and nothing else. */
bool cell_is_unit(const char *text);

/* forecast_header.c and forecast_columns.c: a column for each series. */

typedef struct {
    const Row *top, *bottom; /* NULL if there is no header */
    int column_count;
    const char **headings, **unit_texts;
} Header;

/* The header over the sheet's first run of values. */
Header columns_find_header(Arena *arena, const Sheet *sheet);
void columns_read(Forecast *forecast, Table *table, const Header *header);

/* forecast_labels.c: the columns that say when each row is. */

typedef struct {
    int date, year, month, day, time, number, minute; /* columns, or NONE */
    bool has_zone;
    int zone_minutes;
    Edge stated_edge, implied_edge;
} LabelColumns;

/* Also gives each column that labels rows its use, and leaves the other uses alone. */
LabelColumns labels_find_columns(Forecast *forecast, Table *table, const Header *header, Use *uses);

/* Reads a row's time or number; false if it has none. */
bool labels_read_time(Arena *arena, const LabelColumns *columns, Label *label);

/* Gives a label its row's date, or where that is blank the date of the one `before`. */
void labels_read_date(Forecast *forecast, Table *table, const LabelColumns *columns,
                      const Moment *before, Label *label);

/* forecast_rows.c: a row for each series. */

const Row *rows_find_header(const Sheet *sheet);
void rows_read(Forecast *forecast, Table *table);

/* forecast_periods.c */

/* Reads a label; false if the text is neither a time, a date nor a period's number. */
bool label_read(const char *text, Label *label);

/* Settles whether dates such as 7/2/2030 put the day or the month first, leaving the reading in
 * month_first. False, with a problem, if the file does not tell. */
bool labels_settle_dates(Problems *problems, const Sheet *sheet, Label *labels, int count);

/* Fills the periods of a series' timeline with the labels of the day, unless that is done. */
void series_place(Forecast *forecast, const Series *series);

/* forecast_choice.c and forecast_naming.c */

/* Gives each series its use as far as headings and the trader's naming tell. */
void forecast_choose(Forecast *forecast);
void forecast_apply_naming(Forecast *forecast);

/* True if a heading or a reference is what the trader typed. */
bool is_typed_as(Arena *arena, const char *text, const char *typed);

/* Higher for the heading that is more surely a day-ahead forecast of power. */
int series_rank(const Series *series);

/* forecast_values.c */

/* Places and reads every series that is taken. */
void forecast_read_values(Forecast *forecast);

/* forecast_totals.c */

/* Passes over or refuses series that would count the same power twice. */
void forecast_settle_totals(Forecast *forecast);

/* forecast_report.c */

/* A new `read_as`, which is whole only if there are no problems. */
json_t *forecast_describe(Forecast *forecast);

#endif
