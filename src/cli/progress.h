/* Shows a clearing's progress on standard error. */
#ifndef TGCD_CLI_PROGRESS_H
#define TGCD_CLI_PROGRESS_H

#include <stdbool.h>

#include "model/solving.h"

typedef struct {
    bool as_json; /* one object a line, for programs; otherwise a line that rewrites itself */
    double started_s, shown_s;
    char phase[32];
    int line_width;
} ProgressDisplay;

/* A ProgressListener whose context is a ProgressDisplay. */
void progress_show(void *context, const Progress *progress);

/* Wipes the line, if there is one. */
void progress_end(ProgressDisplay *display);

#endif
