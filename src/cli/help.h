/* The --help texts, made from the commands' tables. */
#ifndef TGCD_CLI_HELP_H
#define TGCD_CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

/* Lists the commands whose names start with `prefix`. */
void help_list_commands(FILE *out, const Command *const *table, const char *prefix);

/* Describes one command and its options. */
void help_describe(FILE *out, Arena *arena, const Command *command);

#endif
