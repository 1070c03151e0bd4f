/* Input files and their faults, as every command reads and reports them. */
#ifndef TGCD_CLI_FILES_H
#define TGCD_CLI_FILES_H

#include <jansson.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/problems.h"
#include "cli/command.h"
#include "model/market.h"
#include "model/result.h"

/* In all three a path of `-` is standard input, and NULL means that the reasons were printed. */

/* A whole file, with a NUL after it. */
char *cli_load_file(Arena *arena, const char *path, size_t *size);

/* A JSON file of any number of values, as a new reference. */
json_t *cli_load_json(Arena *arena, const char *path);

/* A valid case. */
Market *cli_load_case(Arena *arena, const char *path);

/* Runs a command whose operands are CASE and RESULT, and returns the exit status. */
typedef int ResultCommand(const Invocation *call, const Market *market, const Result *result);
int cli_with_case_and_result(const Invocation *call, ResultCommand *command);

/* Prints "tgcd: SOURCE: PATH: CAUSE" for each problem on standard error, made harmless. `source`
 * names the file, and may be NULL. Returns EXIT_FAILURE. */
int cli_print_problems(const char *source, const Problems *problems);

#endif
