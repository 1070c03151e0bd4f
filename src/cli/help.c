#include "help.h"

#include <string.h>

enum { PAGE_COLUMNS = 80, SUMMARY_COLUMN = 18, OPTION_HELP_COLUMN = 24 };

/* Prints `length` bytes from column `indent`, where the cursor already is, broken at spaces. */
static void print_wrapped(FILE *out, const char *text, int length, int indent)
{
    int room = PAGE_COLUMNS - indent;
    while (length > room) {
        const char *space = memrchr(text, ' ', room + 1);
        if (space == NULL)
            break;
        (void)fprintf(out, "%.*s\n%*s", (int)(space - text), text, indent, "");
        length -= (int)(space + 1 - text);
        text = space + 1;
    }
    (void)fprintf(out, "%.*s\n", length, text);
}

static void print_paragraphs(FILE *out, const char *text)
{
    while (*text != '\0') {
        int length = (int)strcspn(text, "\n");
        if (*text == ' ')
            (void)fprintf(out, "%.*s\n", length, text);
        else
            print_wrapped(out, text, length, 0);
        text += length + (text[length] == '\n');
    }
}

static void print_entry(FILE *out, const char *term, const char *meaning, int column)
{
    int width = fprintf(out, "  %s", term);
    if (width > column - 2) {
        (void)fputc('\n', out);
        width = 0;
    }
    (void)fprintf(out, "%*s", column - width, "");
    print_wrapped(out, meaning, (int)strlen(meaning), column);
}

void help_list_commands(FILE *out, const Command *const *table, const char *prefix)
{
    (void)fputs("Usage: tgcd COMMAND [ARGUMENTS]\n\n"
                "Clears an inter-provincial market for power and green certificates.\n\n"
                "Commands:\n",
                out);
    for (; *table != NULL; table++)
        if (strncmp((*table)->name, prefix, strlen(prefix)) == 0)
            print_entry(out, (*table)->name, (*table)->summary, SUMMARY_COLUMN);
    (void)fputs("\n'tgcd COMMAND --help' describes one; 'tgcd --version' prints the version.\n",
                out);
}

static const char *option_synopsis(Arena *arena, const Option *option)
{
    return option->value == NULL ? arena_printf(arena, "--%s", option->name)
                                 : arena_printf(arena, "--%s %s", option->name, option->value);
}

static void print_usage(FILE *out, Arena *arena, const Command *command)
{
    (void)fprintf(out, "Usage: tgcd %s", command->name);
    if (command->operands != NULL)
        (void)fprintf(out, " %s", command->operands);
    bool has_optional = false;
    for (const Option *option = command->options; option && option->name; option++) {
        if (option->required)
            (void)fprintf(out, " %s", option_synopsis(arena, option));
        has_optional |= !option->required;
    }
    (void)fputs(has_optional ? " [OPTIONS]\n\n" : "\n\n", out);
}

void help_describe(FILE *out, Arena *arena, const Command *command)
{
    print_usage(out, arena, command);
    print_paragraphs(out, command->help != NULL ? command->help : command->summary);
    (void)fputs("\nOptions:\n", out);
    for (const Option *option = command->options; option && option->name; option++)
        print_entry(out, option_synopsis(arena, option), option->help, OPTION_HELP_COLUMN);
    print_entry(out, "-h, --help", "print this help", OPTION_HELP_COLUMN);
}
