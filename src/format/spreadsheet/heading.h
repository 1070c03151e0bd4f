/* What the Chinese or English name of a column or row says about its numbers. */
#ifndef TGCD_FORMAT_SPREADSHEET_HEADING_H
#define TGCD_FORMAT_SPREADSHEET_HEADING_H

#include <stdbool.h>

#include "base/arena.h"

typedef enum {
    HEADING_UNKNOWN,
    HEADING_LOAD,
    HEADING_RENEWABLE,
    HEADING_ALL_RENEWABLES, /* may be the sum of other series */
    HEADING_PERIOD,
    HEADING_UNIT,
    HEADING_IRRELEVANT, /* such as wind speed, a price or a remark */
} HeadingKind;

typedef struct {
    const char *name; /* NULL for energy, or a multiple such as 10^4 kW, which are refused */
    int shift;        /* it is 10^shift MW */
} PowerUnit;

extern const PowerUnit MEGAWATT;

/* What a heading names. */
HeadingKind heading_kind(const char *text);

/* The unit that a heading states, or NULL. */
const PowerUnit *heading_unit(const char *text);

/* The unit that a title or footnote states for the table, or NULL. */
const PowerUnit *remark_unit(const char *text);

/* A renewable's name: its heading in lower case, without the unit. */
const char *heading_name(Arena *arena, const char *text);

/* True for such as Date and 日期. */
bool heading_is_date(const char *text);

/* True for such as Total, Average and 合计. */
bool heading_is_summary(const char *text);

#endif
