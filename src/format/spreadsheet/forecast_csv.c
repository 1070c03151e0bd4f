#include "format/forecast_csv.h"

#include <ctype.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "forecast_table.h"
#include "format/json_text.h"
#include "format/text_buffer.h"

typedef struct {
    char mark;
    const char *name;
} Separator;

static const Separator SEPARATORS[] = {{',', "comma"}, {';', "semicolon"}, {'\t', "tab"}};

static const char HOW_TO_SAVE[] =
    "in Excel or WPS choose File > Save As and the type \"CSV UTF-8\" "
    "(文件 > 另存为 > CSV), and send that file";

/* What a file is if it starts like one that people send by mistake, or NULL. */
static const char *foreign_format(const char *bytes, size_t size)
{
    static const char *const formats[][2] = {
        {"PK\x03\x04", "a workbook (.xlsx or .ods) or a zip archive"},
        {"\xd0\xcf\x11\xe0", "an Excel workbook (.xls, or one with a password)"},
        {"%PDF", "a PDF document"},
        {"<?xml", "an XML workbook"},
        {"<html", "a web page"},
        {"<!DOCTYPE", "a web page"},
    };
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (size >= strlen(formats[i][0]) &&
            strncasecmp(bytes, formats[i][0], strlen(formats[i][0])) == 0)
            return formats[i][1];
    return NULL;
}

/* A title may start with a bracket too, but then a word follows. */
static bool is_json(const Text *text)
{
    size_t at = 0;
    while (at < text->size && isspace((unsigned char)text->bytes[at]))
        at++;
    if (at + 1 < text->size && text->bytes[at] == '[')
        return isascii(text->bytes[at + 1]) && !isalpha((unsigned char)text->bytes[at + 1]);
    return at < text->size && text->bytes[at] == '{';
}

static void refuse_headerless(ForecastTable *table, const char *text)
{
    text += strspn(text, " \t\n");
    if (*text == '\0')
        table_refuse(table, NULL, "the file is empty");
    else if (strchr(text, '\n') == NULL)
        table_refuse(table, NULL,
                     "the file is a single line; curl's -d removes line ends, so send it "
                     "with --data-binary @FILE or -T FILE");
    else
        table_refuse(table, NULL,
                     "found no header with numbers under it; a forecast needs a row such as "
                     "\"time,load_mw,wind\" or \"时刻,负荷(MW),风电(MW)\", or one that lists the "
                     "periods' times");
}

/* The separator is the one that yields a header. Returns it, or NULL with a problem. */
static const Separator *find_header(ForecastTable *table, const char *text, bool *by_rows)
{
    for (int i = 0; i < COUNT_OF(SEPARATORS); i++) {
        if (!sheet_split(table->arena, text, SEPARATORS[i].mark, &table->sheet)) {
            table_refuse(table, NULL, "the file has more than the limit of %d cells",
                         FORECAST_CSV_CELLS_MAX);
            return NULL;
        }
        const Row *of_columns = columns_find_header(&table->sheet);
        const Row *of_rows = rows_find_header(&table->sheet);
        *by_rows = of_rows != NULL;
        table->header = *by_rows ? of_rows : of_columns;
        if (table->header != NULL && table->header->cell_count <= COLUMNS_MAX)
            return &SEPARATORS[i];
    }
    refuse_headerless(table, text);
    return NULL;
}

static bool has_load(const ForecastTable *table)
{
    for (int s = 0; s < table->series_count; s++)
        if (table->series[s].kind == HEADING_LOAD)
            return true;
    return false;
}

/* Each stage runs only if those before it found nothing wrong. */
static json_t *read_table(ForecastTable *table, bool by_rows)
{
    size_t known_problems = table->problems->count;
    for (const Row *row = table->sheet.rows; row < table->header; row++)
        table_take_remark(table, row);
    (by_rows ? rows_read : columns_read)(table);
    if (table->problems->count == known_problems && !has_load(table))
        table_refuse(table, table->header, "no series under this header is named load or 负荷");
    if (table->problems->count == known_problems)
        table_place_periods(table);
    json_t *forecast = table->problems->count == known_problems ? table_read_values(table) : NULL;
    if (table->problems->count == known_problems)
        return forecast;
    json_decref(forecast);
    return NULL;
}

static const char *summarise(const ForecastTable *table, const char *encoding,
                             const char *separator)
{
    TextBuffer text = {.arena = table->arena};
    text_buffer_add(&text,
                    arena_printf(table->arena,
                                 "Read as %s-separated %s, with the %d periods of %s by their %s:",
                                 separator, encoding, table->period_count,
                                 date_format(table->date).text, table->labelled_by));
    for (int s = 0; s < table->series_count; s++)
        text_buffer_add(&text, arena_printf(table->arena, "%s %s from \"%s\" in %s",
                                            s > 0 ? "," : "", table->series[s].name,
                                            table_quote(table, table->series[s].heading),
                                            table->series[s].unit->name));
    text_buffer_add(&text, ".");
    return text.bytes;
}

static json_t *describe(const ForecastTable *table, const char *encoding, const char *separator,
                        bool by_rows)
{
    json_t *list = json_array();
    for (const Series *series = table->series; series < table->series + table->series_count;
         series++)
        json_array_append_new(list, json_pack("{ss ss ss}", "name", series->name, "heading",
                                              text_harmless(table->arena, series->heading), "unit",
                                              series->unit->name));
    return json_pack("{ss ss ss ss ss ss si ss so sO}", "format", "csv", "summary",
                     summarise(table, encoding, separator), "encoding", encoding, "separator",
                     separator, "decimal_mark", table->decimal_mark == ',' ? "comma" : "point",
                     "layout", by_rows ? "row_per_series" : "column_per_series", "periods",
                     table->period_count, "period_labels", table->labelled_by, "series", list,
                     "notes", table->notes);
}

static ForecastFile read_csv(ForecastTable *table, const Text *text)
{
    char *lines = text_with_plain_lines(table->arena, text);
    sheet_fold_widths(lines);
    bool by_rows = false;
    const Separator *separator = find_header(table, lines, &by_rows);
    json_t *forecast = separator != NULL ? read_table(table, by_rows) : NULL;
    if (forecast == NULL)
        return (ForecastFile){0};
    return (ForecastFile){forecast, describe(table, text->encoding, separator->name, by_rows)};
}

static ForecastFile read_json(Arena *arena, const char *bytes, size_t size, Problems *problems)
{
    json_t *forecast = json_text_parse(arena, bytes, size, problems);
    if (forecast == NULL)
        return (ForecastFile){0};
    return (ForecastFile){forecast,
                          json_pack("{ss ss}", "format", "json", "summary", "Read as JSON.")};
}

ForecastFile forecast_file_read(Arena *arena, const char *bytes, size_t size, Date date,
                                int period_count, Problems *problems)
{
    const char *foreign = foreign_format(bytes, size);
    Text text;
    if (foreign != NULL)
        problems_add(problems, "", "this is %s, not CSV; %s", foreign, HOW_TO_SAVE);
    else if (size > FORECAST_CSV_BYTES_MAX)
        problems_add(problems, "", "the file is larger than the limit of %d MiB",
                     FORECAST_CSV_BYTES_MAX >> 20);
    if (foreign != NULL || size > FORECAST_CSV_BYTES_MAX ||
        !text_decode(arena, bytes, size, TEXT_UNICODE_OR_GBK, &text, problems))
        return (ForecastFile){0};
    if (is_json(&text))
        return read_json(arena, bytes, size, problems);
    ForecastTable table = {.arena = arena,
                           .problems = problems,
                           .date = date,
                           .period_count = period_count,
                           .notes = json_array(),
                           .unit_column = NONE};
    ForecastFile file = read_csv(&table, &text);
    json_decref(table.notes);
    return file;
}
