/* What the commands `study` and `market-power` share. */
#ifndef TGCD_CLI_STUDY_OPTIONS_H
#define TGCD_CLI_STUDY_OPTIONS_H

#include <jansson.h>

#include "cli/command.h"

// clang-format off
#define STUDY_OPTIONS \
    {.name = "pricing", .value = "marginal|convex_hull", .help = "the prices to reckon with"}, \
    {.name = "format", .value = "table|csv|json|xlsx", .help = "how to write it (default: table)"}, \
    {.name = "threads", .value = "N", .help = "points cleared at once (default: one a core)"}
// clang-format on

/* Numbers, flags or words with `separator` between them as a new JSON list; else NULL. */
json_t *study_value_list(const char *text, char separator);

/* Runs a spec on the cases that are the call's operands, prints the study and returns the exit
 * status. `source` names the spec in messages. */
int study_run_and_print(const Invocation *call, json_t *spec, const char *source);

#endif
