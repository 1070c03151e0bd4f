#include <stdlib.h>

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
    if (!settings_load(call->arena, path, &settings, &problems))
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
    .help = "Reads FILE, or /etc/tgcd/tgcd.conf, as the daemon would, and lists every mistake with "
            "its line. The exit status is 0 only if there is none.",
    .options =
        (const Option[]){
            {.name = "config", .value = "FILE", .help = "the file, named as for serve"},
            {0},
        },
    .run = run,
};
