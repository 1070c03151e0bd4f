/* A forecast as people save it: JSON, CSV or an Excel workbook. docs/spreadsheets.md has the forms.
 * Whatever is ambiguous is refused with its row and cause. */
#ifndef TGCD_FORMAT_FORECAST_FILE_H
#define TGCD_FORMAT_FORECAST_FILE_H

#include <stddef.h>

#include "base/date.h"
#include "format/input_file.h"

/* What the trader says of the file, to settle what it leaves in doubt. Each may be NULL. A column
 * is named by its heading or its reference, and lists have commas. */
typedef struct {
    const char *sheet, *load, *renewables, *reserve, *time;
    const char *unit;   /* of the series that state no clear one */
    const char *labels; /* start or end */
} ForecastNaming;

typedef struct {
    Date date;
    int period_count; /* 0 takes the one that the file fits best */
    int zone_minutes; /* the market's, east of UTC */
    ForecastNaming naming;
} ForecastWishes;

/* The forecast is in MW, and still to be checked by case_part_check. */
InputFile forecast_file_read(Arena *arena, const char *bytes, size_t size,
                             const ForecastWishes *wishes, Problems *problems);

/* Of 24, 48 and 96, the count of periods that is nearest to so many values. */
int forecast_nearest_period_count(size_t value_count);

#endif
