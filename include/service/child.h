/* Runs a solver in a process of its own, where a crash or a hang cannot take the daemon along. */
#ifndef TGCD_SERVICE_CHILD_H
#define TGCD_SERVICE_CHILD_H

#include <stdbool.h>

#include "base/arena.h"

/* Where a child finds its second input. */
#define CHILD_SECOND_INPUT "/dev/fd/3"

typedef struct {
    const char *const *arguments; /* the program first, and NULL last */
    const char *input;
    const char *second_input; /* small, or NULL */
    bool idle;                /* it gets only the processor time that nothing else wants */
    int deadline_s;
    void (*on_line)(void *context, const char *line); /* of standard error */
    bool (*go_on)(void *context);                     /* asked several times a second */
    void *context;
} ChildJob;

typedef struct {
    const char *output;  /* whatever it wrote */
    const char *failure; /* NULL, or such as "gave up with exit status 1" */
    bool cancelled;      /* by go_on */
} ChildOutcome;

/* Runs the job to its end. The child never outlives this call, nor the calling thread. */
ChildOutcome child_run(Arena *arena, const ChildJob *job);

#endif
