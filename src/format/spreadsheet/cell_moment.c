#include "cell_moment.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/numbers.h"
#include "cell_number.h"

enum { MOMENT_BYTES_MAX = 80, NOON = 12 * 60 };

static const char *const DATE_FORMATS[] = {
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d",  "%Y 年%m 月%d 日", "%Y 年%m 月%d", "%d.%m.%Y",
    "%d-%b-%Y", "%d %b %Y", "%b %d, %Y", "%b %d %Y",        "%d-%b-%y"};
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

const char *zone_read(const char *text, int *zone_minutes)
{
    bool is_named = skip(&text, "UTC") || skip(&text, "GMT") || skip(&text, "Z");
    skip_spaces(&text);
    *zone_minutes = 0;
    if ((*text != '+' && *text != '-') || !isdigit((unsigned char)text[1]))
        return is_named ? text : NULL;
    int sign = *text++ == '-' ? -1 : 1;
    int hours = take_digits(&text);
    skip(&text, ":");
    int minutes = isdigit((unsigned char)*text) ? take_digits(&text) : 0;
    *zone_minutes = sign * (60 * hours + minutes);
    return hours <= 14 && minutes < 60 ? text : NULL;
}

/* In 04:00:00-05:00 the dash starts an offset from UTC, and in 04:00-05:00 a span's end. */
static bool has_offset_after_dash(const char *text, bool is_iso)
{
    const char *dash = strchr(text, '-');
    if (dash == NULL || strlen(dash) > strlen("-hh:mm"))
        return false;
    return is_iso || (strchr(text, ':') != NULL && dash - text >= (long)strlen("hh:mm:ss") &&
                      text[strlen("hh:mm")] == ':');
}

/* Moves past the end of a span, which may repeat the date. */
static void take_span_end(const char **text, Moment *moment)
{
    skip_spaces(text);
    const char *after_date = moment->has_date ? read_date(*text, &(Moment){0}) : NULL;
    *text = after_date != NULL ? after_date + strspn(after_date, " T") : *text;
    int start = moment->minute;
    int end = take_time(text);
    moment->minute = end == 0 ? MINUTES_A_DAY : end;
    moment->span_minutes = moment->minute > start ? moment->minute - start : MINUTES_A_DAY;
}

/* A zone's name that is no offset, such as CET, is taken for the market's own. */
static bool read_ending(const char *text, Moment *moment)
{
    bool in_brackets = skip(&text, "(");
    const char *rest = zone_read(text, &moment->zone_minutes);
    moment->has_zone = rest != NULL;
    if (rest == NULL)
        rest = in_brackets ? text + strcspn(text, ")") : text;
    return strcmp(rest, in_brackets ? ")" : "") == 0;
}

static bool read_time(const char *text, Moment *moment)
{
    bool is_iso = skip(&text, "T") && moment->has_date;
    bool may_span = !has_offset_after_dash(text, is_iso);
    moment->minute = take_time(&text);
    if (moment->minute >= 0 && may_span &&
        (skip(&text, "-") || skip(&text, "~") || skip(&text, "至") || skip(&text, "to")))
        take_span_end(&text, moment);
    moment->has_time = moment->minute >= 0 && read_ending(text, moment);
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

bool serial_format(double days, bool since_1904, MomentText *written)
{
    enum { SECONDS_A_DAY = 86400, UNIX_EPOCH = 25569, EPOCH_1904 = 1462, DAYS_MAX = 2900000 };
    if (!(days >= 0 && days < DAYS_MAX))
        return false;
    time_t seconds = llround(days * SECONDS_A_DAY);
    size_t length = 0;
    if (seconds > SECONDS_A_DAY) {
        struct tm parts;
        seconds += (time_t)SECONDS_A_DAY * (since_1904 * EPOCH_1904 - UNIX_EPOCH);
        if (seconds < 0 || gmtime_r(&seconds, &parts) == NULL)
            return false;
        seconds %= SECONDS_A_DAY;
        length = strftime(written->text, sizeof written->text,
                          seconds > 0 ? "%Y-%m-%d " : "%Y-%m-%d", &parts);
        if (seconds == 0)
            return true;
    }
    int minute = (int)(seconds / 60);
    length += snprintf(written->text + length, sizeof written->text - length, "%02d:%02d",
                       minute / 60, minute % 60);
    if (seconds % 60 != 0)
        (void)snprintf(written->text + length, sizeof written->text - length, ":%02d",
                       (int)(seconds % 60));
    return true;
}

bool cell_moment_or_serial(const char *text, Moment *moment)
{
    /* The years 2000 to 2099; and saving rounds a day's fraction, so it is taken to the minute. */
    enum { FIRST_DAY = 36526, LAST_DAY = 73050 };
    double days = 0;
    MomentText written;
    if (cell_moment(text, moment))
        return true;
    return (cell_number(text, '.', 0, &days) || cell_number(text, ',', 0, &days)) &&
           (days <= 1 || (days >= FIRST_DAY && days <= LAST_DAY)) &&
           serial_format(round(days * MINUTES_A_DAY) / MINUTES_A_DAY, false, &written) &&
           cell_moment(written.text, moment);
}

bool cell_period_number(const char *text, int *number)
{
    static const char *const prefixes[] = {"period", "hour", "he", "时段", "第",
                                           "t",      "p",    "h",  "#"};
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
