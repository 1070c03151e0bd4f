/* The unit of power that a heading or a title states. */
#ifndef TGCD_FORMAT_SPREADSHEET_POWER_UNIT_H
#define TGCD_FORMAT_SPREADSHEET_POWER_UNIT_H

#include "base/arena.h"

typedef struct {
    const char *name; /* NULL for energy, or a multiple such as 10^4 kW, which are refused */
    int shift;        /* it is 10^shift MW */
} PowerUnit;

extern const PowerUnit MEGAWATT, UNCLEAR_UNIT;

/* The unit that a heading states, or NULL. */
const PowerUnit *heading_unit(const char *text);

/* The unit that a title or footnote states for the table, or NULL. */
const PowerUnit *remark_unit(const char *text);

/* A copy of a heading without its unit and the brackets around that. */
char *heading_without_unit(Arena *arena, const char *text);

#endif
