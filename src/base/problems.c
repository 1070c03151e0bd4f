#include "base/problems.h"

void problems_add(Problems *problems, const char *path, const char *format, ...)
{
    if (++problems->count > PROBLEMS_KEPT_MAX)
        return;
    Problem *problem = ARENA_ARRAY(problems->arena, Problem, 1);
    problem->path = arena_strdup(problems->arena, path);
    va_list arguments;
    va_start(arguments, format);
    problem->cause = arena_vprintf(problems->arena, format, arguments);
    va_end(arguments);
    *(problems->last != NULL ? &problems->last->next : &problems->first) = problem;
    problems->last = problem;
}
