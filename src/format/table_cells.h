/* What tables hold, for the code that saves them. */
#ifndef TGCD_FORMAT_TABLE_CELLS_H
#define TGCD_FORMAT_TABLE_CELLS_H

#include <stdbool.h>

#include "format/tables.h"

typedef struct {
    const char *text; /* NULL for a number */
    double number;
    int decimals;
    bool ends_row;
} TableCell;

typedef struct NamedTable {
    const char *name;
    int cell_count, cell_room;
    TableCell *cells;
    struct NamedTable *next;
} NamedTable;

struct Tables {
    Arena *arena;
    NamedTable *first, *last;
};

#endif
