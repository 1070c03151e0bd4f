/* How a forecast was read, for the trader to check. */
#include "base/text.h"
#include "forecast.h"
#include "format/text_buffer.h"

static const char *const REASONS[] = {
    [PASSED_NOT_FORECAST] = "not_forecast",   [PASSED_NOT_POWER] = "not_power",
    [PASSED_OTHER_SERIES] = "other_series",   [PASSED_OTHER_DAY] = "other_day",
    [PASSED_PART_OF_TOTAL] = "part_of_total", [PASSED_SUPERSEDED] = "superseded",
    [PASSED_NOT_NAMED] = "not_named",         [PASSED_NO_NUMBERS] = "no_numbers",
};

static const char *use_name(const Series *series)
{
    static const char *const names[] = {
        [USE_UNSURE] = "unsure", [USE_TIME] = "time", [USE_LABEL] = "label"};
    if (series->use != USE_TAKEN)
        return series->use > USE_LABEL ? "passed_over" : names[series->use];
    if (series->subject == SUBJECT_LOAD)
        return "load";
    return series->subject == SUBJECT_RESERVE ? "reserve" : "renewable";
}

static void note_passing(Forecast *forecast, const Series *series)
{
    const char *heading = forecast_quote(forecast, series->heading);
    if (series->use == PASSED_NOT_FORECAST || series->use == PASSED_NOT_POWER)
        forecast_note(forecast, "\"%s\" is not forecast power, and was passed over", heading);
    else if (series->use == PASSED_OTHER_SERIES)
        forecast_note(forecast, "\"%s\" is neither the load nor a renewable, and was passed over",
                      heading);
    else if (series->use == PASSED_PART_OF_TOTAL)
        forecast_note(forecast, "\"%s\" is counted in a total, and was passed over", heading);
    else if (series->use == PASSED_SUPERSEDED)
        forecast_note(forecast, "\"%s\" was passed over for a surer forecast of the same", heading);
    else if (series->use == PASSED_NO_NUMBERS)
        forecast_note(forecast, "\"%s\" holds no numbers, and was passed over", heading);
}

static const char *summarise(const Forecast *forecast, const Series *load)
{
    Arena *arena = forecast->arena;
    const Book *book = &forecast->book;
    TextBuffer list = {.arena = arena};
    EACH_SERIES (series, forecast)
        if (series->use == USE_TAKEN)
            text_buffer_add(&list,
                            arena_printf(arena, "%s%s from \"%s\" in %s", list.size > 0 ? ", " : "",
                                         series->name, forecast_quote(forecast, series->heading),
                                         series->unit->name));
    DateText day = date_format(forecast->wishes.date);
    if (book->separator == NULL)
        return arena_printf(arena, "Read as a workbook, with the %d periods of %s by their %s: %s.",
                            forecast->wishes.period_count, day.text, load->timeline->labelled_by,
                            list.bytes);
    return arena_printf(arena,
                        "Read as %s-separated %s, with the %d periods of %s by their %s: %s.",
                        book->separator, book->encoding, forecast->wishes.period_count, day.text,
                        load->timeline->labelled_by, list.bytes);
}

static json_t *describe_reading(Forecast *forecast)
{
    const Series *load = forecast->first;
    while (load->use != USE_TAKEN || load->subject != SUBJECT_LOAD)
        load = load->next;
    json_t *list = json_array();
    EACH_SERIES (series, forecast) {
        note_passing(forecast, series);
        if (series->use == USE_TAKEN)
            json_array_append_new(list, json_pack("{ss ss ss}", "name", series->name, "heading",
                                                  text_harmless(forecast->arena, series->heading),
                                                  "unit", series->unit->name));
    }
    return json_pack("{ss ss ss si ss so sO}", "summary", summarise(forecast, load), "decimal_mark",
                     forecast->decimal_mark == ',' ? "comma" : "point", "layout",
                     load->table->by_rows ? "row_per_series" : "column_per_series", "periods",
                     forecast->wishes.period_count, "period_labels", load->timeline->labelled_by,
                     "series", list, "notes", forecast->notes);
}

json_t *forecast_describe(Forecast *forecast)
{
    json_t *read_as = book_describe(&forecast->book);
    EACH_SERIES (series, forecast) {
        book_describe_column(forecast->arena, read_as, series->table->sheet, series->reference,
                             series->heading, use_name(series), REASONS[series->use]);
        if (series->use == USE_TAKEN)
            book_describe_use(read_as, &forecast->book, series->table->sheet);
    }
    if (forecast->problems->count == 0)
        json_object_update_new(read_as, describe_reading(forecast));
    return read_as;
}
