#include <stdlib.h>
#include <string.h>

#include "api/server.h"
#include "base/clock.h"
#include "cli/command.h"
#include "cli/files.h"
#include "service/settings.h"

static int run(const Invocation *call)
{
    const char *path = call->operand_count > 0        ? call->operands[0]
                       : option_given(call, "config") ? option_text(call, "config")
                                                      : "/etc/tgcd/tgcd.conf";
    Settings settings;
    Problems problems = {.arena = call->arena};
    size_t size = 0;
    bool piped = strcmp(path, "-") == 0;
    const char *bytes = piped ? cli_load_file(call->arena, path, &size)
                              : settings_read_file(call->arena, path, &size, &problems);
    if (bytes == NULL || !settings_parse(call->arena, bytes, size, &settings, &problems) ||
        !settings_check_named(call->arena, &settings, &problems) ||
        !server_check_tls(call->arena, &settings.server, &problems))
        return cli_print_problems(path, &problems);
    const Calendar *calendar = &settings.calendar;
    Date tomorrow = date_add_days(calendar_date_at(calendar, clock_now_s()), 1);
    DateText day = date_format(tomorrow);
    printf("The settings are valid. The gate for %s closes at %s.\n", day.text,
           calendar_time_text(calendar, call->arena, calendar_gate_s(calendar, tomorrow)));
    return EXIT_SUCCESS;
}

const Command command_check_config = {
    .name = "check-config",
    .operands = "[FILE]",
    .summary = "check a configuration file",
    .help = "Reads FILE (- for standard input), or /etc/tgcd/tgcd.conf, as the daemon would, and "
            "lists every mistake with "
            "its line. The exit status is 0 only if there is none.",
    .options =
        (const Option[]){
            {.name = "config", .value = "FILE", .help = "the file, named as for serve"},
            {0},
        },
    .run = run,
};
