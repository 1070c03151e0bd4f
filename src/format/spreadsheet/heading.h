/* What the Chinese or English name of a column or row says about its numbers. Every word counts:
 * one that is not known leaves the whole heading in doubt. */
#ifndef TGCD_FORMAT_SPREADSHEET_HEADING_H
#define TGCD_FORMAT_SPREADSHEET_HEADING_H

#include <stdbool.h>

#include "base/arena.h"
#include "vocabulary.h"

#define SENSES_OF_A_RENEWABLE (SENSE(WIND) | SENSE(SOLAR) | SENSE(HYDRO) | SENSE(MINOR_RENEWABLE))
#define SENSES_OF_A_SUBJECT                                                                        \
    (SENSES_OF_A_RENEWABLE | SENSE(RENEWABLES) | SENSE(DECLARED) | SENSE(LOAD) | SENSE(RESERVE))
#define SENSES_OF_A_HORIZON (SENSE(DAY_AHEAD) | SENSE(FORECAST) | SENSE(PLAN) | SENSE(NOT_FORECAST))
#define SENSES_OF_NO_USE (SENSE(OTHER_SERIES) | SENSE(NOT_POWER))
#define SENSES_OF_A_CALENDAR (SENSE(DATE) | SENSE(YEAR) | SENSE(MONTH) | SENSE(DAY))
#define SENSES_OF_A_LABEL (SENSES_OF_A_CALENDAR | SENSE(TIME) | SENSE(INDEX) | SENSE(MINUTE))

enum { HEADING_BYTES_MAX = 200 }; /* longer text is prose */

typedef struct {
    Senses senses;
    /* The words that narrow it to a part, such as "offshore north "; "" for the whole. */
    char part[HEADING_BYTES_MAX / 2];
} Heading;

typedef enum {
    SUBJECT_NONE,
    SUBJECT_LOAD,
    SUBJECT_RESERVE,
    SUBJECT_WIND,
    SUBJECT_SOLAR,
    SUBJECT_HYDRO,
    SUBJECT_MINOR_RENEWABLE,
    SUBJECT_ALL_RENEWABLES,
    SUBJECT_NAMED_RENEWABLE, /* by the trader, and so beyond doubt */
} Subject;

/* Reads a heading, and the same for its senses alone. */
Heading heading_read(const char *text);
Senses heading_senses(const char *text);

/* What a heading with these senses is about. */
Subject heading_subject(Senses senses);

/* A renewable's name: its heading in lower case, without the unit. */
const char *heading_name(Arena *arena, const char *text);

/* The zone that a heading states, as UTC or such as UTC+8; false if it states none. */
bool heading_zone(const char *text, int *zone_minutes);

/* Joins the parts of a heading that stands in several cells. Either may be "". */
const char *heading_join(Arena *arena, const char *first, const char *second);

#endif
