#include "service/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum { PROBLEMS_LOGGED_MAX = 20 };

/* The variable is inherited even by a process whose standard error has been sent elsewhere. */
static bool goes_to_journal(Arena *arena)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat file;
    return stream != NULL && fstat(STDERR_FILENO, &file) == 0 &&
           strcmp(stream, arena_printf(arena, "%llu:%llu", (unsigned long long)file.st_dev,
                                       (unsigned long long)file.st_ino)) == 0;
}

void log_line(int priority, const char *format, ...)
{
    Arena *arena = arena_new();
    va_list arguments;
    va_start(arguments, format);
    const char *message = text_harmless(arena, arena_vprintf(arena, format, arguments));
    va_end(arguments);
    if (goes_to_journal(arena))
        (void)fprintf(stderr, "<%d>%s\n", priority, message);
    else
        (void)fprintf(stderr, "tgcd: %s\n", message);
    arena_free(arena);
}

void log_problems(int priority, const char *source, const Problems *problems)
{
    const Problem *problem = problems->first;
    for (int i = 0; i < PROBLEMS_LOGGED_MAX && problem != NULL; i++, problem = problem->next)
        log_line(priority, "%s: %s%s%s", source, problem->path,
                 problem->path[0] != '\0' ? ": " : "", problem->cause);
}
