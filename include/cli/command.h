/* The command line's frame. A command describes itself in a table; the frame parses its arguments,
 * refuses bad ones and answers --help. */
#ifndef TGCD_CLI_COMMAND_H
#define TGCD_CLI_COMMAND_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/arena.h"

/* Beside EXIT_SUCCESS, and EXIT_FAILURE for a refused input or failed work. */
enum { EXIT_USAGE = 2 };

/* Given as `--name VALUE` or `--name=VALUE`, before or after the operands. */
typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* such as FILE; `a|b|c` allows only those words; NULL makes it a flag */
    const char *help;
    bool required, repeatable;
} Option;

typedef struct Invocation Invocation;

typedef struct {
    const char *name;      /* one word, or two for one of a group, such as "token add" */
    const char *operands;  /* such as "CASE RESULT", "[FILE]" or "CASE..."; NULL for none */
    const char *summary;   /* one line, for the list of commands */
    const char *help;      /* paragraphs, which the frame wraps; indented lines stay as they are */
    const Option *options; /* ends with {0}; NULL for none */
    int (*run)(const Invocation *call); /* returns the exit status */
} Command;

typedef struct {
    const Option *option;
    const char *value;
} GivenOption;

/* A command's arguments, already checked against its table. */
struct Invocation {
    const Command *command;
    Arena *arena; /* freed when the command returns */
    int operand_count, given_count;
    const char **operands;
    GivenOption *given;
};

/* Every command, in the order of the help; ends with NULL. */
extern const Command *const commands[];

/* Runs the command that the arguments name, and returns the exit status. */
int command_dispatch(const Command *const *table, int argc, char **argv);

/* An option's value ("" for a flag), or NULL if it was not given. */
const char *option_text(const Invocation *call, const char *name);

/* The value that a repeatable option had the `index`th time, or NULL. */
const char *option_text_at(const Invocation *call, const char *name, int index);

/* True if the option was given, and true if it was given as this word. */
bool option_given(const Invocation *call, const char *name);
bool option_is(const Invocation *call, const char *name, const char *word);

/* These leave `value` alone if the option is absent. On a bad value they print a usage error and
 * return false, and the command should return EXIT_USAGE. */
bool option_int(const Invocation *call, const char *name, int low, int high, int *value);
bool option_uint64(const Invocation *call, const char *name, uint64_t *value);
bool option_number(const Invocation *call, const char *name, double low, double high,
                   double *value);

/* Prints a mistake in the arguments and where to find help; returns EXIT_USAGE. */
int command_usage_error(const Invocation *call, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Prints "tgcd: MESSAGE", made harmless, on standard error; returns EXIT_FAILURE. */
int command_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
