#include "cli/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "format/case_json.h"
#include "format/json_text.h"
#include "format/result_json.h"

enum { FIRST_READ_BYTES = 1 << 16, FILE_BYTES_MAX = 1 << 30 };

static const char *display_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

/* NULL with errno set on failure. */
static char *read_stream(Arena *arena, FILE *stream, size_t *size)
{
    char *bytes = NULL;
    *size = 0;
    for (size_t room = FIRST_READ_BYTES; !feof(stream); room *= 2) {
        errno = EFBIG;
        char *grown = room <= FILE_BYTES_MAX ? realloc(bytes, room) : NULL;
        if (grown != NULL) {
            bytes = grown;
            *size += fread(bytes + *size, 1, room - *size, stream);
        }
        if (grown == NULL || ferror(stream)) {
            free(bytes);
            return NULL;
        }
    }
    char *copy = arena_alloc(arena, *size + 1, 1);
    if (bytes != NULL)
        memcpy(copy, bytes, *size);
    free(bytes);
    return copy;
}

char *cli_load_file(Arena *arena, const char *path, size_t *size)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    char *bytes = stream != NULL ? read_stream(arena, stream, size) : NULL;
    if (bytes == NULL)
        command_fail("cannot read %s: %s", display_name(path), strerror(errno));
    if (stream != NULL && stream != stdin)
        (void)fclose(stream);
    return bytes;
}

typedef json_t *JsonParser(Arena *arena, const char *bytes, size_t size, Problems *problems);

static json_t *load_json(Arena *arena, const char *path, JsonParser *parse)
{
    Arena *scratch = arena_new();
    Problems problems = {.arena = arena};
    size_t size = 0;
    const char *bytes = cli_load_file(scratch, path, &size);
    json_t *document = bytes != NULL ? parse(scratch, bytes, size, &problems) : NULL;
    cli_print_problems(path, &problems);
    arena_free(scratch);
    return document;
}

json_t *cli_load_json(Arena *arena, const char *path)
{
    return load_json(arena, path, json_text_parse_large);
}

Market *cli_load_case(Arena *arena, const char *path)
{
    json_t *document = load_json(arena, path, json_text_parse);
    if (document == NULL)
        return NULL;
    Problems problems = {.arena = arena};
    Market *market = case_read(arena, document, &problems);
    json_decref(document);
    cli_print_problems(path, &problems);
    return market;
}

static const Result *load_result(Arena *arena, const Market *market, const char *path)
{
    json_t *document = cli_load_json(arena, path);
    if (document == NULL)
        return NULL;
    Problems problems = {.arena = arena};
    const Result *result = result_read(arena, market, document, &problems);
    json_decref(document);
    cli_print_problems(path, &problems);
    return result;
}

int cli_with_case_and_result(const Invocation *call, ResultCommand *command)
{
    if (strcmp(call->operands[0], "-") == 0 && strcmp(call->operands[1], "-") == 0)
        return command_usage_error(call, "only one of CASE and RESULT can be standard input");
    const Market *market = cli_load_case(call->arena, call->operands[0]);
    const Result *result =
        market != NULL ? load_result(call->arena, market, call->operands[1]) : NULL;
    return result != NULL ? command(call, market, result) : EXIT_FAILURE;
}

int cli_print_problems(const char *source, const Problems *problems)
{
    const char *prefix =
        source != NULL ? arena_printf(problems->arena, "%s: ", display_name(source)) : "";
    size_t left = problems->count;
    for (const Problem *problem = problems->first; problem != NULL; problem = problem->next) {
        command_fail("%s%s%s%s", prefix, problem->path, *problem->path != '\0' ? ": " : "",
                     problem->cause);
        left--;
    }
    if (left > 0)
        command_fail("%sand %zu more problems", prefix, left);
    return EXIT_FAILURE;
}
