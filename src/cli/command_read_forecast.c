#include <stdlib.h>

#include "cli/command.h"
#include "cli/files.h"
#include "format/case_json.h"
#include "format/forecast_csv.h"
#include "format/json_text.h"

static const Option OPTIONS[] = {
    {.name = "date", .value = "YYYY-MM-DD", .help = "the day of delivery", .required = true},
    {.name = "period-minutes",
     .value = "60|30|15",
     .help = "the market's period; by default, whichever the file fits"},
    {0},
};

static void print_reading(Arena *arena, const ForecastFile *file)
{
    (void)fprintf(stderr, "%s\n", json_string_value(json_object_get(file->read_as, "summary")));
    const json_t *notes = json_object_get(file->read_as, "notes");
    for (size_t i = 0; i < json_array_size(notes); i++)
        (void)fprintf(stderr, "Note: %s.\n", json_string_value(json_array_get(notes, i)));
    (void)puts(json_text_write(arena, file->forecast, NULL));
}

/* The period of the market that a forecast was written for. */
static int own_period_minutes(const json_t *forecast)
{
    size_t count = json_array_size(json_object_get(forecast, "load_mw"));
    const char *name = NULL;
    const json_t *series = NULL;
    json_object_foreach (json_object_get(forecast, "renewables_mw"), name, series)
        count = count > 0 ? count : json_array_size(series);
    return 24 * 60 / forecast_nearest_period_count(count);
}

static void check_and_print(Arena *arena, const ForecastFile *file, Date date, int minutes,
                            Problems *problems)
{
    json_t *rules = json_pack("{si}", "period_minutes",
                              minutes > 0 ? minutes : own_period_minutes(file->forecast));
    if (case_part_check(arena, PART_FORECAST, file->forecast, &(PartContext){rules, &date},
                        problems))
        print_reading(arena, file);
    json_decref(rules);
}

static int run(const Invocation *call)
{
    Date date = {0};
    int minutes = 0;
    size_t size = 0;
    if (!date_parse(option_text(call, "date"), &date))
        return command_usage_error(call, "--date must be a real day, such as 2026-07-02");
    if (!option_int(call, "period-minutes", 15, 60, &minutes))
        return EXIT_USAGE;
    const char *bytes = cli_load_file(call->arena, call->operands[0], &size);
    if (bytes == NULL)
        return EXIT_FAILURE;
    Problems problems = {.arena = call->arena};
    ForecastFile file = forecast_file_read(call->arena, bytes, size, date,
                                           minutes > 0 ? 24 * 60 / minutes : 0, &problems);
    if (file.forecast != NULL)
        check_and_print(call->arena, &file, date, minutes, &problems);
    json_decref(file.forecast);
    json_decref(file.read_as);
    return problems.count == 0 ? EXIT_SUCCESS : cli_print_problems(call->operands[0], &problems);
}

const Command command_read_forecast = {
    .name = "read-forecast",
    .operands = "FILE",
    .summary = "check a forecast file, and show how it would be read",
    .help =
        "Reads a forecast in CSV or JSON exactly as the daemon would, with no daemon. It says on "
        "standard error how the file was read, and writes the forecast as JSON in MW to standard "
        "output; or it lists what is wrong, and exits with 1. A FILE of - is standard input.",
    .options = OPTIONS,
    .run = run,
};
