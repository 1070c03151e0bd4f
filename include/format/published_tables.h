/* What was published, as tables to download. Each takes the JSON that the API serves, and so shows
 * no more than that does. */
#ifndef TGCD_FORMAT_PUBLISHED_TABLES_H
#define TGCD_FORMAT_PUBLISHED_TABLES_H

#include <jansson.h>
#include <stdbool.h>

#include "format/tables.h"

/* An area's day or a whole result, with a row for each series and a column for each period. */
Tables *dispatch_tables(Arena *arena, const json_t *published, bool in_chinese);

/* An area's statement or all areas', of a day or a month, with a row for each figure. */
Tables *statement_tables(Arena *arena, const json_t *statement, bool in_chinese);

#endif
