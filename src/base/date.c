#include "base/date.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { FIRST_YEAR = 1970, LAST_YEAR = 9998 };

/* The value of `count` digits, or -1. */
static int read_digits(const char *text, int count)
{
    int value = 0;
    for (int i = 0; i < count; i++) {
        if (text[i] < '0' || text[i] > '9')
            return -1;
        value = 10 * value + (text[i] - '0');
    }
    return value;
}

bool date_parse(const char *text, Date *date)
{
    if (strlen(text) != strlen("YYYY-MM-DD") || text[4] != '-' || text[7] != '-')
        return false;
    Date read = {read_digits(text, 4), read_digits(text + 5, 2), read_digits(text + 8, 2)};
    if (read.year < FIRST_YEAR || read.year > LAST_YEAR || read.month < 1 || read.month > 12 ||
        read.day < 1 || read.day > date_days_in_month(read))
        return false;
    *date = read;
    return true;
}

DateText date_format(Date date)
{
    DateText out;
    (void)snprintf(out.text, sizeof out.text, "%04d-%02d-%02d", date.year, date.month, date.day);
    return out;
}

int date_days_in_month(Date date)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = date.year % 4 == 0 && (date.year % 100 != 0 || date.year % 400 == 0);
    return days[date.month - 1] + (date.month == 2 && leap);
}

Date date_add_days(Date date, int days)
{
    struct tm parts = {
        .tm_year = date.year - 1900, .tm_mon = date.month - 1, .tm_mday = date.day + days};
    (void)timegm(&parts); /* carries the overflow into the month and year */
    return (Date){parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday};
}

int date_compare(Date a, Date b)
{
    if (a.year != b.year)
        return a.year - b.year;
    return a.month != b.month ? a.month - b.month : a.day - b.day;
}
