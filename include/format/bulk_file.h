/* Many contracts, or many meter readings, in one file with a row for each. */
#ifndef TGCD_FORMAT_BULK_FILE_H
#define TGCD_FORMAT_BULK_FILE_H

#include <stdbool.h>

#include "format/input_file.h"
#include "format/tables.h"

typedef enum { BULK_CONTRACTS, BULK_DELIVERIES } BulkKind;

/* Reads JSON, CSV or a workbook as a list of objects, none of which comes twice. Each has a valid
 * `id`, and a reading a valid `date`; the rest is still to be checked. `sheet_names` has commas
 * between the sheets to be read, or is NULL for all. */
InputFile bulk_file_read(Arena *arena, const char *bytes, size_t size, BulkKind kind,
                         const char *sheet_names, Problems *problems);

/* Such a list as a table to fill in. A reading may show `scheduled_mwh`, and lack its energy. */
Tables *bulk_template(Arena *arena, BulkKind kind, const json_t *list, bool in_chinese);

#endif
