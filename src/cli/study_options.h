/* What the commands `study` and `market-power` share. */
#ifndef TGCD_CLI_STUDY_OPTIONS_H
#define TGCD_CLI_STUDY_OPTIONS_H

#include <jansson.h>

#include "cli/command.h"

// clang-format off
#define STUDY_OUTPUT_OPTIONS \
    {.name = "format", .value = "table|csv|json", .help = "how to write it (default: table)"}, \
    {.name = "threads", .value = "N", .help = "points cleared at once (default: one a core)"}
// clang-format on

/* Numbers with `separator` between them as a new JSON list, or NULL if the text is anything else.
 */
json_t *study_number_list(const char *text, char separator);

/* Runs a spec on the case that is the call's operand, prints the study and returns the exit
 * status. `source` names the spec in messages. */
int study_run_and_print(const Invocation *call, const json_t *spec, const char *source);

#endif
