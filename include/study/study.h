/* What-if studies: one case cleared many times over, with a table of what changed. A study
 * publishes nothing. docs/studies.md describes the spec and the figures. */
#ifndef TGCD_STUDY_STUDY_H
#define TGCD_STUDY_STUDY_H

#include <jansson.h>
#include <stdbool.h>

#include "base/arena.h"
#include "base/problems.h"

enum { STUDY_POINTS_MAX = 10000 };

typedef struct Study Study;

/* All zero is a good default. */
typedef struct {
    int thread_count;                             /* 0: one a core */
    void (*report_progress)(int done, int total); /* called by one thread at a time */
} StudyOptions;

/* A quick check that clears nothing: the spec, its paths, and its first and last points. The
 * problems' paths point into the spec, unless the case itself is at fault. */
bool study_check(Arena *arena, const json_t *case_document, const json_t *spec_document,
                 Problems *problems);

/* Checks every point, and only then clears them; NULL if the study is refused. A point that fails
 * to clear is marked so in the study, and added to `problems`. */
Study *study_run(Arena *arena, const json_t *case_document, const json_t *spec_document,
                 const StudyOptions *options, Problems *problems);

/* The study's figures as JSON. */
char *study_write(Arena *arena, const Study *study);

#endif
