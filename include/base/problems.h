/* What is wrong with an input or a result: every fault, each with its place and cause. */
#ifndef TGCD_BASE_PROBLEMS_H
#define TGCD_BASE_PROBLEMS_H

#include <stddef.h>

#include "base/arena.h"

enum { PROBLEMS_KEPT_MAX = 1000 };

typedef struct Problem {
    const char *path; /* an RFC 6901 pointer such as /areas/0/bid, or "" for the whole input */
    const char *cause;
    struct Problem *next;
} Problem;

/* Start one as `Problems problems = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    Problem *first, *last;
    size_t count; /* all that were found, also those past PROBLEMS_KEPT_MAX */
} Problems;

/* Adds a problem; the path is copied. */
void problems_add(Problems *problems, const char *path, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
