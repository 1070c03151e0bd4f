#include <math.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/files.h"
#include "format/forecast_file.h"
#include "reading.h"

static const Option OPTIONS[] = {
    {.name = "date", .value = "YYYY-MM-DD", .help = "the day of delivery", .required = true},
    {.name = "period-minutes",
     .value = "60|30|15",
     .help = "the market's period; by default, whichever the file fits"},
    {.name = "utc-offset",
     .value = "HOURS",
     .help = "the market's, for times in UTC; 8 by default"},
    {.name = "sheet", .value = "NAME,...", .help = "read only these sheets"},
    {.name = "load", .value = "COLUMN", .help = "take this as the load"},
    {.name = "renewables", .value = "COLUMN,...", .help = "take these as the renewables, or none"},
    {.name = "reserve", .value = "COLUMN", .help = "take this as the reserve to hold, or none"},
    {.name = "time", .value = "COLUMN", .help = "take this as the time"},
    {.name = "unit", .value = "MW|kW|GW|万千瓦", .help = "of series that state no clear one"},
    {.name = "labels", .value = "start|end", .help = "which edge of its period a time marks"},
    {0},
};

/* The periods of the market that a forecast was written for. */
static int own_period_count(const json_t *forecast)
{
    size_t count = json_array_size(json_object_get(forecast, "load_mw"));
    const char *name = NULL;
    const json_t *series = NULL;
    json_object_foreach (json_object_get(forecast, "renewables_mw"), name, series)
        count = count > 0 ? count : json_array_size(series);
    return forecast_nearest_period_count(count);
}

static int run(const Invocation *call)
{
    ForecastWishes wishes = {.naming = {option_text(call, "sheet"), option_text(call, "load"),
                                        option_text(call, "renewables"),
                                        option_text(call, "reserve"), option_text(call, "time"),
                                        option_text(call, "unit"), option_text(call, "labels")}};
    int minutes = 0;
    double zone_hours = 8;
    size_t size = 0;
    if (!date_parse(option_text(call, "date"), &wishes.date))
        return command_usage_error(call, "--date must be a real day, such as 2026-07-02");
    if (!option_int(call, "period-minutes", 15, 60, &minutes) ||
        !option_number(call, "utc-offset", -12, 14, &zone_hours))
        return EXIT_USAGE;
    wishes.period_count = minutes > 0 ? 24 * 60 / minutes : 0;
    wishes.zone_minutes = (int)lround(60 * zone_hours);
    const char *bytes = cli_load_file(call->arena, call->operands[0], &size);
    if (bytes == NULL)
        return EXIT_FAILURE;
    Problems problems = {.arena = call->arena};
    InputFile file = forecast_file_read(call->arena, bytes, size, &wishes, &problems);
    if (file.document != NULL)
        (void)cli_check_part(PART_FORECAST, file.document,
                             minutes > 0 ? wishes.period_count : own_period_count(file.document),
                             &wishes.date, &problems);
    return cli_print_reading(call->operands[0], &file, &problems);
}

const Command command_read_forecast = {
    .name = "read-forecast",
    .operands = "FILE",
    .summary = "check a forecast file, and show how it would be read",
    .help =
        "Reads a forecast in .xlsx, CSV or JSON exactly as the daemon would, with no daemon. It "
        "says "
        "on standard error how the file was read, and writes the forecast as JSON in MW to "
        "standard output; or it lists what is wrong, and exits with 1. A FILE of - is standard "
        "input.\n\n"
        "A COLUMN is a heading, a column's letter or a row's number; among several sheets, such "
        "as Sheet2!C.",
    .options = OPTIONS,
    .run = run,
};
