/* Dates, times of day and period numbers as spreadsheets write them. */
#ifndef TGCD_FORMAT_SPREADSHEET_CELL_MOMENT_H
#define TGCD_FORMAT_SPREADSHEET_CELL_MOMENT_H

#include <stdbool.h>

#include "base/date.h"

enum { MINUTES_A_DAY = 24 * 60 };

typedef struct {
    bool has_date, has_time;
    bool has_zone;    /* such as Z or +08:00 */
    int zone_minutes; /* east of UTC */
    int span_minutes; /* of such as 0:00-0:15; otherwise 0 */
    /* A date such as 7/2/2030 has two readings. One that is no real day has the year 0. */
    Date month_first, day_first;
    int minute; /* up to MINUTES_A_DAY, for 24:00; of a span such as 0:00-0:15, the end */
} Moment;

/* Reads a date, a time or both; false if the text is anything else. */
bool cell_moment(const char *text, Moment *moment);

/* The same, or a number of days as Excel counts them, which is all that shows of a date or time
 * in a cell that has lost its format. */
bool cell_moment_or_serial(const char *text, Moment *moment);

/* Writes such a number as a time, a date or both; false if it can be none. */
typedef struct {
    char text[48];
} MomentText;
bool serial_format(double days, bool since_1904, MomentText *written);

/* Reads such as Z, UTC, +08:00 or GMT+8 at the text's start, and returns the rest; or NULL. */
const char *zone_read(const char *text, int *zone_minutes);

/* Reads a period's number, such as 7, 7.0, T7 or 第7点; false if the text is anything else. */
bool cell_period_number(const char *text, int *number);

#endif
