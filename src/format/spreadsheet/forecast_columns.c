/* The layout with a column for each series and a row for each period. Where a column of text marks
 * rows as "forecast" and "actual", or as "load" and "wind", each mark has series of its own. */
#include <ctype.h>
#include <string.h>

#include "cell_number.h"
#include "forecast.h"

enum { MARK_COLUMNS_MAX = 3, MARKS_MAX = 100 };

typedef struct {
    const char *cells[MARK_COLUMNS_MAX];
    Timeline timeline;
} Mark;

typedef struct {
    Forecast *forecast;
    Table *table;
    const Header *header;
    Use *uses; /* by column; USE_TAKEN for one that holds values */
    LabelColumns labels;
    int mark_column_count, mark_columns[MARK_COLUMNS_MAX];
    int mark_count;
    Mark *marks[MARKS_MAX];
    Mark latest; /* the marks and the date of the row before, which hold where cells are blank */
    Moment before;
} Layout;

/* The first cell under a heading that has anything, among a day's rows; a number if there is one.
 */
static const char *sample_of(const Table *table, int column)
{
    const char *sample = "";
    for (const Row *row = table->header + 1;
         row < rows_end(table->sheet) && row - table->header <= PERIODS_MAX; row++) {
        const char *text = row_cell(row, column);
        if (cell_is_number(text))
            return text;
        sample = *sample == '\0' ? text : sample;
    }
    return sample;
}

/* A remark is no mark, unless all that it says is "actual" or the like. */
static bool marks_rows(const Table *table, int column, Senses heading)
{
    const Row *first = table->header + 1;
    if ((heading & SENSE(WEATHER)) || *row_cell(first, column) == '\0')
        return false;
    Senses telling = SENSES_OF_A_HORIZON;
    telling |= heading & SENSE(NOT_POWER) ? 0 : SENSES_OF_A_SUBJECT | SENSE(OTHER_SERIES);
    int changes = 0;
    for (const Row *row = first; row < rows_end(table->sheet) && changes < MARKS_MAX; row++) {
        const char *text = row_cell(row, column);
        if (*text == '\0' || strcmp(text, row_cell(row - 1, column)) == 0)
            continue;
        Senses senses = heading_senses(text);
        if ((senses & telling) && !(senses & SENSE(UNKNOWN)))
            return true;
        changes++;
    }
    return false;
}

/* A series of blanks or errors stays one, so that it is refused rather than lost. */
static bool is_words(const char *sample)
{
    return (isalpha((unsigned char)*sample) || !isascii(*sample)) &&
           strcasecmp(sample, "n/a") != 0 && strcasecmp(sample, "nan") != 0 &&
           strcasecmp(sample, "null") != 0;
}

static Use use_of_column(Layout *layout, int column)
{
    Table *table = layout->table;
    const char *heading = layout->header->headings[column];
    Senses senses = heading_senses(heading);
    const char *sample = sample_of(table, column);
    if (cell_is_number(sample) || ((senses & SENSES_OF_A_SUBJECT) && !is_words(sample)))
        return USE_TAKEN;
    if (!(senses & SENSE(NOT_POWER)))
        table_take_remark(table, &(Row){table->header->number, 1, &heading});
    if (table->unit_column == NONE && (senses & SENSE(UNIT)) && heading_unit(sample) != NULL) {
        table->unit_column = column;
        return USE_LABEL;
    }
    if (layout->mark_column_count == MARK_COLUMNS_MAX || !marks_rows(table, column, senses))
        return PASSED_NO_NUMBERS;
    layout->mark_columns[layout->mark_column_count++] = column;
    return USE_LABEL;
}

static bool has_value(const Layout *layout, const Row *row)
{
    for (int c = 0; c < row->cell_count && c < layout->header->column_count; c++)
        if (layout->uses[c] == USE_TAKEN && cell_is_number(row->cells[c]))
            return true;
    return false;
}

static bool is_summary(const Layout *layout, const Row *row)
{
    for (int c = 0; c < row->cell_count && c < layout->header->column_count; c++)
        if (!cell_is_number(row->cells[c]) &&
            (heading_senses(row->cells[c]) & (SENSE(TOTAL) | SENSE(AVERAGE) | SENSE(EXTREME))) &&
            (layout->uses[c] != USE_LABEL || c == layout->labels.date || c == 0))
            return true;
    return false;
}

static bool is_in_header(const Header *header, int column, const char *text)
{
    for (const Row *row = header->top; row <= header->bottom; row++)
        if (strcasecmp(row_cell(row, column), text) == 0)
            return true;
    return false;
}

/* Files joined end to end repeat the header; one that differs would change what columns mean. */
static void pass_over(const Layout *layout, const Row *row)
{
    bool repeats = true;
    for (int c = 0; c < row->cell_count && c < layout->header->column_count; c++) {
        if (is_in_header(layout->header, c, row->cells[c]))
            continue;
        repeats = false;
        if (row->cell_count > 1 && layout->uses[c] == USE_TAKEN &&
            (heading_senses(row->cells[c]) & SENSES_OF_A_SUBJECT)) {
            TABLE_REFUSE(layout->table, row,
                         "this header differs from that of row %d; save one table to a file",
                         layout->table->header->number);
            return;
        }
    }
    if (!repeats)
        table_take_remark(layout->table, row);
}

/* NULL, with a problem, if there are too many. */
static Timeline *timeline_of(Layout *layout, const Row *row)
{
    Mark *latest = &layout->latest;
    for (int m = 0; m < MARK_COLUMNS_MAX; m++) {
        const char *text =
            m < layout->mark_column_count ? row_cell(row, layout->mark_columns[m]) : "";
        latest->cells[m] = *text != '\0' || latest->cells[m] == NULL ? text : latest->cells[m];
    }
    for (int k = 0; k < layout->mark_count; k++) {
        int m = 0;
        while (m < MARK_COLUMNS_MAX && strcmp(layout->marks[k]->cells[m], latest->cells[m]) == 0)
            m++;
        if (m == MARK_COLUMNS_MAX)
            return &layout->marks[k]->timeline;
    }
    if (layout->mark_count == MARKS_MAX) {
        TABLE_REFUSE(layout->table, row, "there are more than the limit of %d series", MARKS_MAX);
        return NULL;
    }
    Mark *mark = arena_copy(layout->forecast->arena, latest, 1, sizeof *latest);
    layout->marks[layout->mark_count++] = mark;
    return &mark->timeline;
}

static void take_label(Layout *layout, Label label)
{
    Table *table = layout->table;
    if (label.row->cell_count > layout->header->column_count && table->sheet->separator == ',')
        TABLE_REFUSE(table, label.row,
                     "there are more cells than headings; is there a comma in a number?");
    else if (label.row->cell_count > layout->header->column_count &&
             table->sheet->separator != '\0')
        TABLE_REFUSE(table, label.row, "there are more cells than headings");
    labels_read_date(layout->forecast, table, &layout->labels, &layout->before, &label);
    layout->before = label.moment;
    Timeline *timeline = timeline_of(layout, label.row);
    if (timeline == NULL)
        return;
    ARENA_RESERVE(layout->forecast->arena, timeline->labels, timeline->label_room,
                  timeline->label_count + 1);
    timeline->labels[timeline->label_count++] = label;
}

static void take_row(Layout *layout, const Row *row)
{
    Label label = {.row = row, .column = NONE};
    bool is_labelled = labels_read_time(layout->forecast->arena, &layout->labels, &label);
    /* A total of the periods' numbers can pass for one. */
    if (is_labelled && layout->mark_column_count == 0 && layout->uses[0] == USE_LABEL &&
        !isdigit((unsigned char)*row->cells[0]) && heading_senses(row->cells[0]) == SENSE(TOTAL))
        is_labelled = false;
    if (!is_labelled && !has_value(layout, row)) {
        pass_over(layout, row);
    } else if (!is_labelled && is_summary(layout, row)) {
        table_take_remark(layout->table, &(Row){row->number, 1, row->cells});
        forecast_note(layout->forecast, "row %d is a summary, and was passed over", row->number);
    } else if (is_labelled || layout->latest.timeline.by_order) {
        take_label(layout, label);
    } else {
        TABLE_REFUSE(
            layout->table, row,
            "\"%s\" is not a time such as 00:15 or 2030-07-02 00:15, nor a period's number",
            forecast_quote(layout->forecast, label.text));
    }
}

static void add_column(const Layout *layout, int column)
{
    Arena *arena = layout->forecast->arena;
    const Series own = {.table = layout->table,
                        .row = layout->table->header,
                        .column = column,
                        .heading = layout->header->headings[column],
                        .reference = sheet_reference(arena, layout->table->sheet, NULL, column),
                        .unit_text = layout->header->unit_texts[column],
                        .use = layout->uses[column]};
    if (own.use != USE_TAKEN && (own.use != PASSED_NO_NUMBERS || *own.heading != '\0'))
        forecast_add_series(layout->forecast, &own);
    for (int k = 0; k < layout->mark_count && own.use == USE_TAKEN; k++) {
        const char *mark = "";
        for (int m = 0; m < MARK_COLUMNS_MAX; m++)
            mark = heading_join(arena, mark, layout->marks[k]->cells[m]);
        Series series = own;
        series.timeline = &layout->marks[k]->timeline;
        series.heading = heading_join(arena, mark, own.heading);
        if (layout->mark_count > 1)
            series.reference = arena_printf(arena, "%s.%d", own.reference, k + 1);
        forecast_add_series(layout->forecast, &series);
    }
}

void columns_read(Forecast *forecast, Table *table, const Header *header)
{
    Layout layout = {forecast, table, header,
                     ARENA_ARRAY(forecast->arena, Use, header->column_count), .mark_count = 0};
    layout.labels = labels_find_columns(forecast, table, header, layout.uses);
    layout.latest.timeline =
        (Timeline){.labels = ARENA_ARRAY(forecast->arena, Label, 0),
                   .by_order = layout.labels.time == NONE && layout.labels.number == NONE,
                   .stated_edge = layout.labels.stated_edge,
                   .implied_edge = layout.labels.implied_edge};
    for (int c = 0; c < header->column_count; c++) {
        if (layout.uses[c] == USE_TAKEN)
            layout.uses[c] = use_of_column(&layout, c);
        else
            table_take_remark(table, &(Row){table->header->number, 1, &header->headings[c]});
    }
    for (const Row *row = table->header + 1;
         row < rows_end(table->sheet) && !table_is_hopeless(table); row++)
        take_row(&layout, row);
    if (layout.mark_count == 0)
        (void)timeline_of(&layout, table->header);
    for (int c = 0; c < header->column_count && forecast->problems->count == 0; c++)
        add_column(&layout, c);
}
