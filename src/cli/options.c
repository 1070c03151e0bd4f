#include "cli/command.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const char *option_text_at(const Invocation *call, const char *name, int index)
{
    for (int i = 0; i < call->given_count; i++)
        if (strcmp(call->given[i].option->name, name) == 0 && index-- == 0)
            return call->given[i].value;
    return NULL;
}

const char *option_text(const Invocation *call, const char *name)
{
    return option_text_at(call, name, 0);
}

bool option_given(const Invocation *call, const char *name)
{
    return option_text(call, name) != NULL;
}

bool option_is(const Invocation *call, const char *name, const char *word)
{
    const char *text = option_text(call, name);
    return text != NULL && strcmp(text, word) == 0;
}

bool option_int(const Invocation *call, const char *name, int low, int high, int *value)
{
    const char *text = option_text(call, name);
    if (text == NULL)
        return true;
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    if (end == text || *end != '\0' || number < low || number > high) {
        command_usage_error(call, "--%s must be a whole number from %d to %d, not '%s'", name, low,
                            high, text);
        return false;
    }
    *value = (int)number;
    return true;
}

bool option_uint64(const Invocation *call, const char *name, uint64_t *value)
{
    const char *text = option_text(call, name);
    if (text == NULL)
        return true;
    char *end = NULL;
    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end != '\0' || errno != 0) {
        command_usage_error(call, "--%s must be a whole number from 0 to 2^64 - 1, not '%s'", name,
                            text);
        return false;
    }
    *value = number;
    return true;
}

bool option_number(const Invocation *call, const char *name, double low, double high, double *value)
{
    const char *text = option_text(call, name);
    if (text == NULL)
        return true;
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || *end != '\0' || !(number >= low && number <= high)) {
        command_usage_error(call, "--%s must be a number from %.10g to %.10g, not '%s'", name, low,
                            high, text);
        return false;
    }
    *value = number;
    return true;
}

int command_usage_error(const Invocation *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(call->arena, format, arguments);
    va_end(arguments);
    const char *program =
        call->command != NULL ? arena_printf(call->arena, "tgcd %s", call->command->name) : "tgcd";
    (void)fprintf(stderr, "%s: %s\nTry '%s --help'.\n", program,
                  text_harmless(call->arena, message), program);
    return EXIT_USAGE;
}

int command_fail(const char *format, ...)
{
    Arena *arena = arena_new();
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "tgcd: %s\n", text_harmless(arena, message));
    arena_free(arena);
    return EXIT_FAILURE;
}
