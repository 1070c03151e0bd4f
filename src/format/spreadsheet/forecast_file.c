#include <string.h>

#include "base/numbers.h"
#include "forecast.h"
#include "format/fields.h"

/* One mistake tends to show in every row. */
enum { PROBLEMS_TOLD_MAX = 5 };

static void check_naming(const ForecastNaming *naming, Problems *problems)
{
    const char *labels = naming->labels;
    if (labels != NULL && strcmp(labels, "start") != 0 && strcmp(labels, "end") != 0)
        problems_add(problems, "", "labels must be start or end");
    if (naming->unit != NULL && (!cell_is_unit(naming->unit) || !heading_unit(naming->unit)->name))
        problems_add(problems, "", "unit must be MW, kW, GW or 万千瓦");
}

static void find_tables(Forecast *forecast)
{
    const Book *book = &forecast->book;
    forecast->tables = ARENA_ARRAY(forecast->arena, Table, book->sheet_count);
    for (const Sheet *sheet = book->sheets; sheet < book->sheets + book->sheet_count; sheet++) {
        Table *table = &forecast->tables[forecast->table_count];
        *table = (Table){.sheet = sheet, .faults = {.arena = forecast->arena}, .unit_column = NONE};
        forecast->table_count +=
            !sheet->is_hidden && forecast->problems->count == 0 && table_read(forecast, table);
    }
    if (forecast->table_count == 0)
        problems_add(forecast->problems, "",
                     "found no header with numbers under it; a forecast needs a row such as "
                     "\"time,load_mw,wind\" or \"时刻,负荷(MW),风电(MW)\", or one that lists the "
                     "periods' times");
}

/* After its heading, with its reference where that alone would be no name, or another's. */
static const char *renewable_name(const Forecast *forecast, const Series *series,
                                  const json_t *named)
{
    Arena *arena = forecast->arena;
    const char *heading = series->heading;
    if (!series->is_named && !(heading_senses(heading) & SENSES_OF_A_SUBJECT))
        heading = heading_join(arena, series->table->sheet->name, heading);
    const char *name = heading_name(arena, heading);
    if (id_fault(name) == NULL && json_object_get(named, name) != NULL)
        name = heading_name(arena, heading_join(arena, name, series->reference));
    return id_fault(name) == NULL && json_object_get(named, name) == NULL
               ? name
               : arena_printf(arena, "renewable #%zu", json_object_size(named) + 1);
}

static json_t *write_document(const Forecast *forecast)
{
    json_t *document = json_object();
    json_auto_t *renewables = json_object();
    EACH_SERIES (series, forecast) {
        if (series->use != USE_TAKEN)
            continue;
        json_t *values = json_array();
        for (int t = 0; t < forecast->wishes.period_count; t++)
            json_array_append_new(values, json_real(series->mw[t]));
        bool is_renewable = series->subject > SUBJECT_RESERVE;
        series->name = is_renewable ? renewable_name(forecast, series, renewables)
                       : series->subject == SUBJECT_LOAD ? "load_mw"
                                                         : "reserve_mw";
        json_object_set_new(is_renewable ? renewables : document, series->name, values);
    }
    if (json_object_size(renewables) > 0)
        json_object_set(document, "renewables_mw", renewables);
    return document;
}

static InputFile read_sheets(Forecast *forecast)
{
    static void (*const stages[])(Forecast *) = {find_tables, forecast_choose, forecast_read_values,
                                                 forecast_settle_totals};
    for (int s = 0; s < COUNT_OF(stages) && forecast->problems->count == 0; s++)
        stages[s](forecast);
    json_t *document = forecast->problems->count == 0 ? write_document(forecast) : NULL;
    return (InputFile){document, forecast_describe(forecast), NULL};
}

static void tell_first_few(const Problems *found, Problems *problems)
{
    const Problem *problem = found->first;
    for (int p = 0; p < PROBLEMS_TOLD_MAX && problem != NULL; p++, problem = problem->next)
        problems_add(problems, problem->path, "%s", problem->cause);
    if (problem != NULL)
        problems_add(problems, "", "and %zu more problems", found->count - PROBLEMS_TOLD_MAX);
}

InputFile forecast_file_read(Arena *arena, const char *bytes, size_t size,
                             const ForecastWishes *wishes, Problems *problems)
{
    Problems found = {.arena = arena};
    Forecast forecast = {.arena = arena, .problems = &found, .wishes = *wishes};
    BookWishes book_wishes = {true, sheet_has_forecast, &forecast, wishes->naming.sheet};
    check_naming(&wishes->naming, &found);
    if (found.count == 0 && book_read(arena, bytes, size, &book_wishes, &forecast.book, &found) &&
        forecast.book.sheet_count == 0)
        return book_read_json(arena, bytes, size, problems);
    forecast.notes = json_array();
    InputFile file = forecast.book.format != NULL ? read_sheets(&forecast) : (InputFile){0};
    json_decref(forecast.notes);
    tell_first_few(&found, problems);
    return file;
}
