#include "days/calendar.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DAY_S = 86400 };

/* The C library knows one zone at a time, for the whole process. */
static pthread_mutex_t zone_in_use = PTHREAD_MUTEX_INITIALIZER;

static void enter_zone(const Calendar *calendar)
{
    pthread_mutex_lock(&zone_in_use);
    const char *current = getenv("TZ");
    if (current == NULL || strcmp(current, calendar->timezone) != 0) {
        (void)setenv("TZ", calendar->timezone, 1);
        tzset();
    }
}

static void leave_zone(void)
{
    pthread_mutex_unlock(&zone_in_use);
}

/* The C library would silently read an unknown zone as UTC. */
bool calendar_zone_exists(Arena *arena, const char *name)
{
    if (strchr(name, '.') != NULL || name[0] == '/')
        return false;
    const char *directory = getenv("TZDIR");
    FILE *file = fopen(
        arena_printf(arena, "%s/%s", directory != NULL ? directory : "/usr/share/zoneinfo", name),
        "re");
    if (file == NULL)
        return false;
    char magic[4];
    bool is_zone = fread(magic, sizeof magic, 1, file) == 1 && memcmp(magic, "TZif", 4) == 0;
    (void)fclose(file);
    return is_zone;
}

static struct tm local_time(time_t time)
{
    struct tm local = {0};
    (void)localtime_r(&time, &local);
    return local;
}

/* mktime would do, but its choice between the two readings of a repeated hour depends on earlier
 * calls. Here a repeated time is its first reading, and a skipped one comes after the jump. */
static int64_t from_market_clock(const Calendar *calendar, time_t on_the_clock)
{
    enter_zone(calendar);
    long before = local_time(on_the_clock - DAY_S).tm_gmtoff;
    long after = local_time(on_the_clock + DAY_S).tm_gmtoff;
    bool changed = local_time(on_the_clock - before).tm_gmtoff != before &&
                   local_time(on_the_clock - after).tm_gmtoff == after;
    leave_zone();
    return on_the_clock - (changed ? after : before);
}

static time_t utc_midnight(Date date)
{
    return timegm(
        &(struct tm){.tm_year = date.year - 1900, .tm_mon = date.month - 1, .tm_mday = date.day});
}

int64_t calendar_gate_s(const Calendar *calendar, Date delivery)
{
    return from_market_clock(calendar, utc_midnight(delivery) - DAY_S + calendar->gate_second);
}

int64_t calendar_time_parse(const Calendar *calendar, const char *text)
{
    DateText day;
    Date date;
    struct tm time = {0};
    (void)snprintf(day.text, sizeof day.text, "%.10s", text);
    bool dated = date_parse(day.text, &date) && (text[10] == 'T' || text[10] == ' ');
    const char *rest = dated ? strptime(text + 11, "%H:%M", &time) : NULL;
    if (rest != NULL && *rest == ':')
        rest = strptime(rest, ":%S", &time);
    if (rest != NULL && *rest == '.')
        rest += 1 + strspn(rest + 1, "0123456789");
    if (rest == NULL)
        return 0;
    time_t on_the_clock =
        utc_midnight(date) + (time.tm_hour * 60L + time.tm_min) * 60 + time.tm_sec;
    if (*rest == '\0')
        return from_market_clock(calendar, on_the_clock);
    rest = strptime(rest, "%z", &time);
    return rest != NULL && *rest == '\0' ? on_the_clock - time.tm_gmtoff : 0;
}

static struct tm market_time(const Calendar *calendar, int64_t time_s)
{
    enter_zone(calendar);
    struct tm local = local_time(time_s);
    leave_zone();
    return local;
}

Date calendar_date_at(const Calendar *calendar, int64_t time_s)
{
    struct tm local = market_time(calendar, time_s);
    return (Date){local.tm_year + 1900, local.tm_mon + 1, local.tm_mday};
}

const char *calendar_time_text(const Calendar *calendar, Arena *arena, int64_t time_s)
{
    if (time_s == 0)
        return NULL;
    struct tm local = market_time(calendar, time_s);
    long offset_minutes = labs(local.tm_gmtoff) / 60;
    return arena_printf(arena, "%04d-%02d-%02dT%02d:%02d:%02d%c%02ld:%02ld", local.tm_year + 1900,
                        local.tm_mon + 1, local.tm_mday, local.tm_hour, local.tm_min, local.tm_sec,
                        local.tm_gmtoff < 0 ? '-' : '+', offset_minutes / 60, offset_minutes % 60);
}
