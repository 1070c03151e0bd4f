/* A finished study is a JSON document, as study_write() has it. These work on that, so that the
 * daemon can use what a child has written. */
#ifndef TGCD_STUDY_DOCUMENT_H
#define TGCD_STUDY_DOCUMENT_H

#include <jansson.h>
#include <stdio.h>

#include "base/arena.h"
#include "format/tables.h"

/* Adds up a list of one spec's studies, each of a day or else {date, error}. The sum has the shape
 * of a day's study, with the list as `days`. NULL if no day has a study. */
char *study_sum(Arena *arena, json_t *days);

/* The study as one table to download. */
Tables *study_tables(Arena *arena, const json_t *study);

/* Prints the study for a terminal. */
void study_print(Arena *arena, const json_t *study, FILE *out);

#endif
