#include "cli/command.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "help.h"

/* Arguments run to a NULL, as argv does. */

static bool asks_for_help(char **arguments)
{
    for (; *arguments != NULL && strcmp(*arguments, "--") != 0; arguments++)
        if (strcmp(*arguments, "--help") == 0 || strcmp(*arguments, "-h") == 0)
            return true;
    return false;
}

static const Option *find_option(const Invocation *call, const char *typed)
{
    NearestName nearest = {.typed = typed + strspn(typed, "-")};
    nearest_name_offer(&nearest, "help");
    for (const Option *option = call->command->options; option && option->name; option++) {
        if (typed[1] == '-' && strcmp(typed + 2, option->name) == 0)
            return option;
        nearest_name_offer(&nearest, option->name);
    }
    command_usage_error(call, "unknown option '%s'; the nearest is --%s", typed, nearest.best);
    return NULL;
}

static bool is_allowed(const Invocation *call, const Option *option, const char *value)
{
    if (option->value == NULL || strchr(option->value, '|') == NULL)
        return true;
    char *rest = arena_strdup(call->arena, option->value);
    while (rest != NULL)
        if (strcmp(strsep(&rest, "|"), value) == 0)
            return true;
    return false;
}

static int check_option(const Invocation *call, const Option *option, const char *value)
{
    if (option->value == NULL && value != NULL)
        return command_usage_error(call, "--%s takes no value", option->name);
    if (option->value != NULL && (value == NULL || *value == '\0'))
        return command_usage_error(call, "--%s needs a value: %s", option->name, option->value);
    if (value != NULL && !is_allowed(call, option, value))
        return command_usage_error(call, "--%s must be one of %s, not '%s'", option->name,
                                   option->value, value);
    if (!option->repeatable && option_given(call, option->name))
        return command_usage_error(call, "--%s is given twice", option->name);
    return EXIT_SUCCESS;
}

/* Takes the option that the arguments start with; returns how many it used, or 0 if it is bad. */
static int take_option(Invocation *call, char **arguments)
{
    char *value = arena_strdup(call->arena, arguments[0]);
    const Option *option = find_option(call, strsep(&value, "="));
    if (option == NULL)
        return 0;
    int used = 1;
    if (option->value && !value && arguments[1] && strncmp(arguments[1], "--", 2) != 0)
        value = arguments[used++];
    if (check_option(call, option, value) != EXIT_SUCCESS)
        return 0;
    call->given[call->given_count++] = (GivenOption){option, value != NULL ? value : ""};
    return used;
}

static int check_operands(const Invocation *call)
{
    const char *synopsis = call->command->operands;
    char *rest = synopsis != NULL ? arena_strdup(call->arena, synopsis) : NULL;
    int taken = 0;
    for (; rest != NULL; taken++) {
        const char *word = strsep(&rest, " ");
        if (taken >= call->operand_count && word[0] != '[')
            return command_usage_error(call, "%s is missing", word);
        if (strstr(word, "...") != NULL)
            return EXIT_SUCCESS;
    }
    if (call->operand_count > taken)
        return command_usage_error(call, "unexpected argument '%s'", call->operands[taken]);
    return EXIT_SUCCESS;
}

static int parse_arguments(Invocation *call, char **arguments)
{
    bool options_ended = false;
    for (int used = 1; *arguments != NULL; arguments += used) {
        used = 1;
        if (options_ended || (*arguments)[0] != '-' || (*arguments)[1] == '\0')
            call->operands[call->operand_count++] = *arguments;
        else if (strcmp(*arguments, "--") == 0)
            options_ended = true;
        else
            used = take_option(call, arguments);
        if (used == 0)
            return EXIT_USAGE;
    }
    for (const Option *option = call->command->options; option && option->name; option++)
        if (option->required && !option_given(call, option->name))
            return command_usage_error(call, "--%s %s is required", option->name, option->value);
    return check_operands(call);
}

static int run_command(Invocation *call, char **arguments, bool wants_help)
{
    if (wants_help) {
        help_describe(stdout, call->arena, call->command);
        return EXIT_SUCCESS;
    }
    int status = parse_arguments(call, arguments);
    return status == EXIT_SUCCESS ? call->command->run(call) : status;
}

static const Command *find_command(const Command *const *table, const char *name, bool is_prefix)
{
    for (; *table != NULL; table++)
        if (strncmp((*table)->name, name, strlen(name) + !is_prefix) == 0)
            return *table;
    return NULL;
}

static int refuse_command(const Invocation *call, const Command *const *table, const char *typed)
{
    NearestName nearest = {.typed = typed};
    nearest_name_offer(&nearest, "help");
    for (; *table != NULL; table++)
        nearest_name_offer(&nearest, (*table)->name);
    return command_usage_error(call, "unknown command '%s'; the nearest is '%s'", typed,
                               nearest.best);
}

static int list_commands(const Command *const *table, const char *prefix, bool wants_help)
{
    help_list_commands(wants_help ? stdout : stderr, table, prefix);
    return wants_help ? EXIT_SUCCESS : EXIT_USAGE;
}

static int dispatch(Invocation *call, const Command *const *table, char **words)
{
    bool wants_help = asks_for_help(words);
    if (words[0] != NULL && strcmp(words[0], "help") == 0) {
        wants_help = true;
        words++;
    }
    if (words[0] == NULL || (wants_help && words[0][0] == '-'))
        return list_commands(table, "", wants_help);
    if (strcmp(words[0], "--version") == 0)
        return puts("tgcd " TGCD_VERSION) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
    const char *name = words[0];
    const char *group = arena_printf(call->arena, "%s ", name);
    if (find_command(table, group, true) != NULL) {
        if (words[1] == NULL || words[1][0] == '-')
            return list_commands(table, group, wants_help);
        name = arena_printf(call->arena, "%s%s", group, *++words);
    }
    call->command = find_command(table, name, false);
    return call->command != NULL ? run_command(call, words + 1, wants_help)
                                 : refuse_command(call, table, name);
}

int command_dispatch(const Command *const *table, int argc, char **argv)
{
    Arena *arena = arena_new();
    Invocation call = {.arena = arena,
                       .operands = ARENA_ARRAY(arena, const char *, argc + 1),
                       .given = ARENA_ARRAY(arena, GivenOption, argc)};
    int status = dispatch(&call, table, argv + (argc > 0));
    arena_free(arena);
    /* Output that a full disk cut short must not pass for whole. */
    if (fflush(stdout) != 0 || ferror(stdout))
        return command_fail("cannot write the output: %s", strerror(errno));
    return status;
}
