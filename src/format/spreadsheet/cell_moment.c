#include "cell_moment.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/numbers.h"

enum { MOMENT_BYTES_MAX = 64, NOON = 12 * 60 };

static const char *const DATE_FORMATS[] = {
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y 年%m 月%d 日", "%Y 年%m 月%d",
    "%d.%m.%Y", "%d-%b-%Y", "%d %b %Y", "%b %d, %Y",       "%b %d %Y"};
static const char *const MONTH_FIRST_FORMATS[] = {"%m/%d/%Y", "%m-%d-%Y"};
static const char *const DAY_FIRST_FORMATS[] = {"%d/%m/%Y", "%d-%m-%Y"};
static const char *const COMPACT_FORMATS[] = {"%Y%m%d"};

static size_t digit_count(const char *text)
{
    return strspn(text, "0123456789");
}

/* Moves past a word, in either letter case, if the text starts with it. */
static bool skip(const char **text, const char *word)
{
    bool found = strncasecmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

static void skip_spaces(const char **text)
{
    *text += strspn(*text, " ");
}

/* Moves past one or two digits, and returns their value; -1 if there are none. */
static int take_digits(const char **text)
{
    int value = -1;
    for (int i = 0; i < 2 && isdigit((unsigned char)**text); i++)
        value = (i > 0 ? 10 * value : 0) + *(*text)++ - '0';
    return value;
}

/* Returns what follows the date, or NULL. */
static const char *read_date_as(const char *text, const char *const *formats, int count, Date *date)
{
    for (int i = 0; i < count; i++) {
        struct tm parts = {0};
        const char *rest = strptime(text, formats[i], &parts);
        Date read = {parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday};
        bool cut_short = rest != NULL && isdigit((unsigned char)*rest) &&
                         isdigit((unsigned char)rest[-1]) && formats != COMPACT_FORMATS;
        if (rest != NULL && !cut_short && date_parse(date_format(read).text, date))
            return rest;
    }
    return NULL;
}
#define READ_DATE_AS(text, formats, date) read_date_as(text, formats, COUNT_OF(formats), date)

static const char *read_date(const char *text, Moment *moment)
{
    size_t digits = digit_count(text);
    const char *rest = digits == strlen("YYYYMMDD") || digits == strlen("YYYYMMDDhhmm")
                           ? READ_DATE_AS(text, COMPACT_FORMATS, &moment->month_first)
                           : READ_DATE_AS(text, DATE_FORMATS, &moment->month_first);
    moment->day_first = moment->month_first;
    if (rest != NULL)
        return rest;
    rest = READ_DATE_AS(text, MONTH_FIRST_FORMATS, &moment->month_first);
    const char *other = READ_DATE_AS(text, DAY_FIRST_FORMATS, &moment->day_first);
    return rest != NULL ? rest : other;
}

/* Moves past 0:15, 00:15:00, 0015 or 0时15分, and returns its minute; -1 for anything else. */
static int take_clock(const char **text)
{
    bool compact = digit_count(*text) == strlen("hhmm");
    int hour = take_digits(text);
    int minute = -1;
    if (compact || skip(text, ":")) {
        minute = digit_count(*text) == 2 ? take_digits(text) : -1;
        if (skip(text, ":00") && skip(text, "."))
            *text += strspn(*text, "0");
    } else if (skip(text, "时") || skip(text, "点")) {
        minute = isdigit((unsigned char)**text) ? take_digits(text) : 0;
        (void)(skip(text, "分") && skip(text, "00秒"));
    }
    bool valid = hour >= 0 && minute >= 0 && minute < 60 && 60 * hour + minute <= MINUTES_A_DAY;
    return valid ? 60 * hour + minute : -1;
}

/* As take_clock, on a clock of 24 hours or of 12. */
static int take_time(const char **text)
{
    bool morning = skip(text, "上午");
    bool afternoon = skip(text, "下午");
    skip_spaces(text);
    int minute = take_clock(text);
    skip_spaces(text);
    morning = morning || skip(text, "am");
    afternoon = afternoon || skip(text, "pm");
    skip_spaces(text);
    if (minute < 0 || (!morning && !afternoon))
        return minute;
    return minute >= NOON + 60 ? -1 : minute % NOON + (afternoon ? NOON : 0);
}

static bool read_time(const char *text, Moment *moment)
{
    skip(&text, "T");
    int start = take_time(&text);
    moment->minute = start;
    if (start >= 0 && (skip(&text, "-") || skip(&text, "~") || skip(&text, "至"))) {
        skip_spaces(&text);
        int end = take_time(&text);
        moment->minute = end == 0 ? MINUTES_A_DAY : end;
        /* Anything but a short span forward is an offset from UTC. */
        moment->has_zone = moment->minute <= start || moment->minute > start + 60;
    } else if (skip(&text, "Z") || skip(&text, "UTC") || skip(&text, "+")) {
        moment->has_zone = true;
        text = "";
    }
    moment->has_time = moment->minute >= 0 && *text == '\0';
    return moment->has_time;
}

/* Excel saves a typed 24:00 as the first day of its calendar. */
static bool is_excel_day_end(const char *text)
{
    bool is_first_day = skip(&text, "1900/1/1 ") || skip(&text, "1900-01-01 ") ||
                        skip(&text, "1/1/1900 ") || skip(&text, "01/01/1900 ");
    return is_first_day && take_time(&text) == 0 && *text == '\0';
}

bool cell_moment(const char *text, Moment *moment)
{
    *moment = (Moment){0};
    if (*text == '\0' || strnlen(text, MOMENT_BYTES_MAX) == MOMENT_BYTES_MAX)
        return false;
    if (is_excel_day_end(text))
        text = "24:00";
    const char *rest = strlen(text) >= strlen("YYYYMMDD") ? read_date(text, moment) : NULL;
    if (rest == NULL)
        return read_time(text, moment);
    moment->has_date = true;
    rest += strspn(rest, " ,");
    return *rest == '\0' || read_time(rest, moment);
}

bool cell_period_number(const char *text, int *number)
{
    static const char *const prefixes[] = {"period", "hour", "时段", "第", "t", "p", "h", "#"};
    for (int i = 0; i < COUNT_OF(prefixes) && !skip(&text, prefixes[i]); i++)
        continue;
    text += strspn(text, " _");
    size_t digits = digit_count(text);
    if (digits < 1 || digits > 3)
        return false;
    *number = (int)strtol(text, NULL, 10);
    text += digits;
    if (skip(&text, ".") || skip(&text, ","))
        text += strspn(text, "0");
    (void)(skip(&text, "点") || skip(&text, "时段") || skip(&text, "段"));
    return *text == '\0';
}
