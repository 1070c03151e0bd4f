#include "records.h"

#include <string.h>

#include "base/text.h"
#include "cell_moment.h"
#include "cell_number.h"
#include "format/csv_table.h"
#include "model/market.h"

static const char TOTALS[] = "total|sum|合计|总计|";

/* A sheet's first header may have headings that are misspelt. A later one must be beyond doubt. */
static bool is_header(const RecordField *fields, const Row *row, bool is_first)
{
    Arena *scratch = arena_new();
    int known = 0;
    bool has_other = row->cell_count > SHEET_COLUMNS_MAX;
    for (int c = 0; c < row->cell_count && c < SHEET_COLUMNS_MAX && (is_first || !has_other); c++) {
        const char *text = row->cells[c];
        bool is_known =
            !cell_is_number(text) && field_by_heading(scratch, fields, text).field != NULL;
        known += is_known;
        has_other |= !is_known && *text != '\0' &&
                     (cell_is_number(text) || !cell_moment(text, &(Moment){0}));
    }
    arena_free(scratch);
    return known >= 2 && row->cell_count <= SHEET_COLUMNS_MAX && (is_first || !has_other);
}

static const Row *find_header(const RecordField *fields, const Sheet *sheet)
{
    for (int r = 0; r < sheet->row_count && r < HEADER_ROWS_MAX; r++)
        if (is_header(fields, &sheet->rows[r], true))
            return &sheet->rows[r];
    return NULL;
}

static bool has_header(const void *fields, const Sheet *sheet)
{
    return find_header(fields, sheet) != NULL;
}

/* Where a heading stands in a day of `count` periods, from 0 to `count`; NONE if it is no period.
 */
static int period_place(Arena *arena, const char *heading, int count)
{
    Moment moment;
    int number = NONE;
    heading = cell_folded(arena, heading);
    if (!cell_moment(heading, &moment) || !moment.has_time || moment.has_date)
        return cell_period_number(heading, &number) ? number : NONE;
    return moment.minute * count % MINUTES_A_DAY == 0 ? moment.minute * count / MINUTES_A_DAY
                                                      : NONE;
}

/* Periods are headed by their ends unless one is 0; but Excel may show a last 24:00 as 0:00. */
static void order_periods(const Records *records, RecordTable *table)
{
    Arena *arena = records->arena;
    int count = table->period_count;
    int *places = ARENA_ARRAY(arena, int, count);
    int lag = 1;
    for (int p = 0; p < count; p++) {
        places[p] = period_place(arena, table->header->cells[table->period_columns[p]], count);
        if (p > 0 && p == count - 1 && places[p] == 0 && places[p - 1] == count - 1)
            places[p] = count;
        lag &= places[p] != 0;
    }
    int *ordered = ARENA_ARRAY(arena, int, count);
    bool is_day = count == 24 || count == 48 || count == PERIODS_MAX;
    for (int p = 0; p < count && is_day; p++) {
        int period = places[p] - lag;
        const char *key = arena_printf(arena, "%d", period);
        is_day = period >= 0 && period < count && json_object_get(table->headings, key) == NULL;
        ordered[is_day ? period : 0] = table->period_columns[p];
        json_object_set_new(
            table->headings, key,
            json_string(text_excerpt(arena, table->header->cells[table->period_columns[p]])));
    }
    table->period_columns = ordered;
    if (!is_day)
        sheet_refuse(records->problems, table->sheet, table->header,
                     "the columns for periods must be the whole day's, each once");
}

static void refuse_heading(const Records *records, const RecordTable *table, const char *heading)
{
    NearestName nearest = {.typed = heading};
    for (const RecordField *field = records->fields; field->english != NULL; field++) {
        nearest_name_offer(&nearest, field->english);
        nearest_name_offer(&nearest, field->chinese);
    }
    sheet_refuse(records->problems, table->sheet, table->header,
                 "the heading \"%s\" is not known; did you mean %s?",
                 text_excerpt(records->arena, heading), nearest.best);
}

static void take_heading(const Records *records, RecordTable *table, int column)
{
    Arena *arena = records->arena;
    const char *text = table->header->cells[column];
    const FieldHeading *heading = &table->columns[column];
    if (heading->field == NULL) {
        if (period_place(arena, text, MINUTES_A_DAY) == NONE)
            refuse_heading(records, table, text);
        else
            table->period_columns[table->period_count++] = column;
        return;
    }
    bool is_remark = heading->field->kind == AS_REMARK;
    const char *path = field_path(arena, heading->field);
    const char *earlier = json_string_value(json_object_get(table->headings, path));
    if (earlier != NULL && !is_remark)
        sheet_refuse(records->problems, table->sheet, table->header,
                     "\"%s\" and \"%s\" are the same field; keep one", earlier,
                     text_excerpt(arena, text));
    if (!heading->unit_fits)
        sheet_refuse(records->problems, table->sheet, table->header,
                     "the unit in \"%s\" is not known; give it as in \"%s\"",
                     text_excerpt(arena, text), field_heading(arena, heading->field, true));
    json_object_set_new(table->headings, path, json_string(text_excerpt(arena, text)));
    book_describe_column(arena, records->read_as, table->sheet,
                         sheet_reference(arena, table->sheet, NULL, column), text,
                         is_remark ? "passed_over" : "field", is_remark ? "remark" : NULL);
}

static const RecordTable *table_under(const Records *records, const Sheet *sheet, const Row *header)
{
    RecordTable *table = ARENA_ARRAY(records->arena, RecordTable, 1);
    *table =
        (RecordTable){sheet, header, ARENA_ARRAY(records->arena, FieldHeading, header->cell_count),
                      .period_columns = ARENA_ARRAY(records->arena, int, header->cell_count),
                      .headings = json_object()};
    json_array_append_new(records->kept, table->headings);
    for (int c = 0; c < header->cell_count; c++) {
        table->columns[c] = field_by_heading(records->arena, records->fields, header->cells[c]);
        if (*header->cells[c] != '\0')
            take_heading(records, table, c);
    }
    if (table->period_count > 0)
        order_periods(records, table);
    return table;
}

static void note(const Records *records, json_t *text)
{
    enum { NOTES_MAX = 20 };
    json_t *notes = json_object_get(records->read_as, "notes");
    if (json_array_size(notes) < NOTES_MAX)
        json_array_append(notes, text);
    json_decref(text);
}

/* A table has prices and energies too, so a unit for all of it cannot be applied. */
static void take_remark(const Records *records, const Sheet *sheet, const Row *row)
{
    for (int c = 0; c < row->cell_count && c < SHEET_COLUMNS_MAX; c++) {
        const char *text = cell_folded(records->arena, row->cells[c]);
        if (strcasestr(text, "kW") != NULL || strcasestr(text, "GW") != NULL ||
            strstr(text, "千瓦") != NULL || strstr(text, "万元") != NULL)
            sheet_refuse(
                records->problems, sheet, row,
                "\"%s\" speaks of a unit; remove it, and give units in the headings' brackets",
                text_excerpt(records->arena, text));
    }
    note(records, json_sprintf("%sit is a title, a total or a footnote, and was passed over",
                               sheet_place(records->arena, sheet, row)));
}

static void take_row(Records *records, const RecordTable *table, const Row *row)
{
    for (int c = 0; c < row->cell_count; c++) {
        if (*row->cells[c] != '\0' && *row_cell(table->header, c) == '\0') {
            sheet_refuse(records->problems, table->sheet, row,
                         "\"%s\" stands under no heading; is there a comma in a number?",
                         text_excerpt(records->arena, row->cells[c]));
            return;
        }
        if (table->sheet->separator != '\0' && strchr(row->cells[c], '\'') != NULL)
            row->cells[c] = csv_text_restored(records->arena, row->cells[c]);
    }
    ARENA_RESERVE(records->arena, records->at, records->room, records->count + 1);
    records->at[records->count++] = (Record){table, row};
}

/* A lone word may be a kind or an id whose other cells were forgotten; a footnote has several. */
static bool is_footnote(Arena *arena, const Row *row)
{
    enum { WORD_BYTES = 24 };
    const char *first = cell_folded(arena, row->cells[0]);
    return name_matches(first, TOTALS) ||
           (row_filled_count(row) == 1 &&
            (strpbrk(first, " :") != NULL || strlen(first) > WORD_BYTES));
}

static void take_sheet(Records *records, const Sheet *sheet)
{
    enum { TABLES_MAX = 100 };
    const Row *header = find_header(records->fields, sheet);
    if (header == NULL) {
        if (sheet->row_count > 0 && sheet->is_one_of_several)
            note(records, json_sprintf("sheet \"%s\" has no known headings, and was passed over",
                                       sheet->name));
        return;
    }
    book_describe_use(records->read_as, &records->book, sheet);
    for (const Row *row = sheet->rows; row < header; row++)
        take_remark(records, sheet, row);
    const Row *end = rows_end(sheet);
    while (end > header + 1 && rows_end(sheet) - end < HEADER_ROWS_MAX &&
           is_footnote(records->arena, end - 1))
        take_remark(records, sheet, --end);
    const RecordTable *table = table_under(records, sheet, header);
    for (const Row *row = header + 1; row < end && records->problems->count == 0; row++) {
        if (json_array_size(records->kept) < TABLES_MAX && is_header(records->fields, row, false))
            table = table_under(records, sheet, row);
        else
            take_row(records, table, row);
    }
}

static void settle_decimal_mark(Records *records)
{
    MarkPoll poll = {0};
    const Row *doubtful_row = NULL;
    for (const Record *record = records->at; record < records->at + records->count; record++) {
        doubtful_row = poll.doubtful == NULL ? record->row : doubtful_row;
        for (int c = 0; c < record->row->cell_count; c++) {
            const RecordField *field = record->table->columns[c].field;
            if (*record->row->cells[c] != '\0' && (field == NULL || field->kind >= AS_MW))
                mark_poll_add(&poll, cell_folded(records->arena, record->row->cells[c]));
        }
    }
    records->decimal_mark =
        mark_poll_settle(&poll, records->book.sheets, doubtful_row, records->problems);
}

/* Any other legacy encoding reads as GBK too, and only the trader can tell by the names. */
static void note_guessed_encoding(const Records *records)
{
    const char *encoding = records->book.encoding;
    for (int r = 0; r < records->count && encoding != NULL && strcmp(encoding, "GB18030") == 0;
         r++) {
        const Row *row = records->at[r].row;
        for (int c = 0; c < row->cell_count; c++) {
            if (text_width(row->cells[c]) == (int)strlen(row->cells[c]))
                continue;
            note(records,
                 json_sprintf(
                     "the file was taken to be in GBK; if it does not say \"%s\", save it as UTF-8",
                     text_excerpt(records->arena, row->cells[c])));
            return;
        }
    }
}

static void take_book(Records *records)
{
    const Book *book = &records->book;
    for (int s = 0; s < book->sheet_count && records->problems->count == 0; s++)
        if (!book->sheets[s].is_hidden)
            take_sheet(records, &book->sheets[s]);
        else if (book->sheets[s].row_count > 0)
            note(records,
                 json_sprintf("sheet \"%s\" is hidden or was not named, and was passed over",
                              book->sheets[s].name));
    if (json_array_size(records->kept) == 0)
        problems_add(records->problems, "",
                     "found no row of known headings; the template shows what they are");
    else if (records->count == 0 && records->problems->count == 0)
        problems_add(records->problems, "", "there are no rows under the headings");
    if (records->problems->count == 0)
        settle_decimal_mark(records);
    note_guessed_encoding(records);
}

static json_t *summarise(const Records *records)
{
    const Book *book = &records->book;
    return book->separator != NULL ? json_sprintf("Read %d rows as %s-separated %s.",
                                                  records->count, book->separator, book->encoding)
                                   : json_sprintf("Read %d rows from a workbook.", records->count);
}

InputFile records_read(Arena *arena, const char *bytes, size_t size, const RecordField *fields,
                       const char *sheet_names, RecordsReader *reader, Problems *problems)
{
    Records records = {.arena = arena, .problems = problems, .fields = fields};
    BookWishes wishes = {false, has_header, fields, sheet_names};
    if (!book_read(arena, bytes, size, &wishes, &records.book, problems))
        return (InputFile){.read_as =
                               records.book.sheet_count > 0 ? book_describe(&records.book) : NULL};
    if (records.book.sheet_count == 0)
        return book_read_json(arena, bytes, size, problems);
    records.read_as = book_describe(&records.book);
    json_object_set_new(records.read_as, "notes", json_array());
    records.places = json_object();
    records.kept = json_array();
    take_book(&records);
    json_auto_t *document = problems->count == 0 ? reader(&records) : NULL;
    json_decref(records.kept);
    if (problems->count == 0)
        json_object_set_new(records.read_as, "summary", summarise(&records));
    return (InputFile){problems->count == 0 ? json_incref(document) : NULL, records.read_as,
                       records.places};
}

int record_column(const Record *record, const RecordField *field)
{
    for (int c = 0; c < record->table->header->cell_count; c++)
        if (record->table->columns[c].field == field)
            return c;
    return NONE;
}

const char *record_text(const Record *record, const RecordField *field)
{
    return row_cell(record->row, record_column(record, field));
}
