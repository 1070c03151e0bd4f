/* What was read from a file that may be JSON, CSV or an Excel workbook. */
#ifndef TGCD_FORMAT_INPUT_FILE_H
#define TGCD_FORMAT_INPUT_FILE_H

#include <jansson.h>

#include "base/arena.h"
#include "base/problems.h"

/* Each is a new reference, or NULL. A problem with a spreadsheet has the path "", and a cause that
 * starts with its row if it has one. */
typedef struct {
    json_t *document; /* NULL if there are problems */
    json_t *read_as;  /* the API's ReadAs; with problems, only the sheets and columns so far */
    json_t *places;   /* where in the spreadsheet the document's parts stood */
} InputFile;

/* Drops all three. */
void input_file_release(InputFile *file);

/* Puts the row, the id and the column before the cause of each problem that points into the
 * document. `prefix` is where in it their paths start, such as "" or "/7". */
void input_file_locate(const json_t *places, const char *prefix, Problems *problems);

#endif
