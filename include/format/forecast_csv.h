/* A forecast file as people save it: JSON, or CSV from a spreadsheet. docs/spreadsheets.md has the
 * forms. Whatever is ambiguous is refused with its row and cause. */
#ifndef TGCD_FORMAT_FORECAST_CSV_H
#define TGCD_FORMAT_FORECAST_CSV_H

#include <jansson.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/date.h"
#include "base/problems.h"

/* Both are new references, or both NULL. */
typedef struct {
    json_t *forecast; /* in MW; still to be checked by case_part_check */
    /* How the file was read. JSON gives {format: "json", summary}. CSV gives {format: "csv",
     * summary, encoding, separator, decimal_mark, layout, periods, period_labels,
     * series: [{name, heading, unit}], notes: [text]}. The summary is a sentence for people. */
    json_t *read_as;
} ForecastFile;

/* Tells JSON, CSV and Excel workbooks apart by their content, and reads the forecast for `date`.
 * A `period_count` of 0 takes the one that the file fits best. A problem in a CSV file has the path
 * "" and a cause that starts with its row, if it has one. */
ForecastFile forecast_file_read(Arena *arena, const char *bytes, size_t size, Date date,
                                int period_count, Problems *problems);

/* Of 24, 48 and 96, the count of periods that is nearest to so many values. */
int forecast_nearest_period_count(size_t value_count);

#endif
