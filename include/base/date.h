/* Calendar days, with no time zone. */
#ifndef TGCD_BASE_DATE_H
#define TGCD_BASE_DATE_H

#include <stdbool.h>

typedef struct {
    int year, month, day;
} Date;

typedef struct {
    char text[16];
} DateText;

/* Reads exactly YYYY-MM-DD; false if that is not a real day of the years 1970 to 9998. */
bool date_parse(const char *text, Date *date);

/* Writes YYYY-MM-DD. */
DateText date_format(Date date);

/* The length in days of the date's month. */
int date_days_in_month(Date date);

/* The day that is `days` later, or earlier if negative. */
Date date_add_days(Date date, int days);

/* Below, at or above zero as `a` is before, on or after `b`. */
int date_compare(Date a, Date b);

#endif
