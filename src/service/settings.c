#include "service/settings.h"

#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

#include "base/numbers.h"
#include "base/text.h"
#include "service/listener.h"
#include "store/signing_key.h"

enum { FILE_BYTES_MAX = 1 << 20, LINE_BYTES_MAX = 2 * SETTING_TEXT_BYTES };

typedef enum {
    AS_TEXT,
    AS_ADDRESS,
    AS_ZONE,
    AS_TIME,
    AS_METHOD,
    AS_REVIEW,
    AS_NUMBER,
    AS_FRACTION
} Form;

typedef struct {
    const char *section, *name;
    size_t offset;
    Form form;
    int low, high;
} Key;

#define AT(member) offsetof(Settings, member)
static const Key keys[] = {
    {"market", "timezone", AT(calendar.timezone), AS_ZONE, 0, 0},
    {"market", "gate_closure", AT(calendar.gate_second), AS_TIME, 0, 0},
    {"market", "clock_steady_seconds", AT(clock_steady_seconds), AS_NUMBER, 1, 3600},
    {"market", "review", AT(review.mode), AS_REVIEW, 0, 0},
    {"market", "review_minutes", AT(review.minutes), AS_NUMBER, 1, 1440},
    {"server", "listen", AT(server.listen), AS_ADDRESS, 0, 0},
    {"server", "database", AT(server.database), AS_TEXT, 0, 0},
    {"server", "tls_certificate", AT(server.tls_certificate), AS_TEXT, 0, 0},
    {"server", "tls_key", AT(server.tls_key), AS_TEXT, 0, 0},
    {"server", "signing_key", AT(server.signing_key), AS_TEXT, 0, 0},
    {"clearing", "method", AT(clearing.method), AS_METHOD, 0, 0},
    {"clearing", "gap", AT(clearing.gap), AS_FRACTION, 0, 0},
    {"clearing", "deadline_seconds", AT(clearing.deadline_seconds), AS_NUMBER, 1, 86400},
    {"clearing", "retry_seconds", AT(clearing.retry_seconds), AS_NUMBER, 1, 3600},
    {"clearing", "threads", AT(clearing.threads), AS_NUMBER, 0, 256},
    {"clearing", "study_deadline_seconds", AT(clearing.study_deadline_seconds), AS_NUMBER, 1,
     86400},
    {"clearing", "program", AT(clearing.program), AS_TEXT, 0, 0},
    {"limits", "body_mib", AT(limits.body_mib), AS_NUMBER, 1, 256},
    {"limits", "connections", AT(server.connections), AS_NUMBER, 4, 50000},
    {"limits", "requests_per_second", AT(limits.requests_per_second), AS_NUMBER, 1, 10000000},
    {"limits", "request_burst", AT(limits.request_burst), AS_NUMBER, 1, 10000000},
    {"limits", "client_timeout_seconds", AT(limits.client_timeout_seconds), AS_NUMBER, 1, 3600},
};

typedef struct {
    Arena *arena;
    const char *rest; /* the text still to be read */
    int line;
    int given_on[COUNT_OF(keys)];
    Settings settings;
    Problems *problems;
} Reading;

Settings settings_defaults(void)
{
    return (Settings){
        .calendar = {.timezone = "Asia/Shanghai", .gate_second = 11 * 3600 + 30 * 60},
        .clock_steady_seconds = 180,
        .review = {.mode = REVIEW_NEVER, .minutes = 60},
        .server = {.listen = "127.0.0.1:8380",
                   .database = "/var/lib/tgcd/tgcd.db",
                   .connections = 1000},
        .clearing = {.method = METHOD_GAME,
                     .deadline_seconds = 2400,
                     .retry_seconds = 10,
                     .study_deadline_seconds = 3600},
        .limits = {.body_mib = 32,
                   .requests_per_second = 200,
                   .request_burst = 3000,
                   .client_timeout_seconds = 20},
    };
}

static bool read_time(const char *text, int *second)
{
    size_t hour_digits = strspn(text, "0123456789");
    size_t after_hour = strlen(text) - hour_digits;
    struct tm time = {0};
    const char *end = strptime(text, after_hour == 3 ? "%H:%M" : "%H:%M:%S", &time);
    if (end == NULL || *end != '\0' || (after_hour != 3 && after_hour != 6) || time.tm_sec > 59)
        return false;
    *second = time.tm_hour * 3600 + time.tm_min * 60 + time.tm_sec;
    return true;
}

static bool read_number(const Key *key, const char *text, int *number)
{
    char *end = NULL;
    long value = strtol(text, &end, 10);
    *number = (int)value;
    return end != text && *end == '\0' && value >= key->low && value <= key->high;
}

static bool read_fraction(const char *text, double *fraction)
{
    char *end = NULL;
    *fraction = strtod(text, &end);
    return end != text && *end == '\0' && *fraction >= 0 && *fraction < 1;
}

static bool copy_text(const char *text, char *place, size_t size)
{
    return (size_t)snprintf(place, size, "%s", text) < size;
}

/* NULL, or what the value should have been. */
static const char *store_value(Reading *reading, const Key *key, const char *text)
{
    void *place = (char *)&reading->settings + key->offset;
    switch (key->form) {
    case AS_ZONE:
        return calendar_zone_exists(reading->arena, text) &&
                       copy_text(text, place, sizeof reading->settings.calendar.timezone)
                   ? NULL
                   : "a zone under /usr/share/zoneinfo, such as Asia/Shanghai";
    case AS_TIME:
        return read_time(text, place) ? NULL : "a time of day, HH:MM or HH:MM:SS";
    case AS_METHOD:
        return method_parse(text, place) ? NULL : "game, central, iaoa or fallback";
    case AS_REVIEW:
        return review_mode_parse(text, place) ? NULL : "never, concerns or always";
    case AS_NUMBER:
        return read_number(key, text, place)
                   ? NULL
                   : arena_printf(reading->arena, "a whole number from %d to %d", key->low,
                                  key->high);
    case AS_FRACTION:
        return read_fraction(text, place) ? NULL : "a fraction from 0 to below 1, such as 0.0005";
    case AS_ADDRESS:
        return listener_address_is_valid(reading->arena, text) &&
                       copy_text(text, place, SETTING_TEXT_BYTES)
                   ? NULL
                   : "HOST:PORT, such as 127.0.0.1:8380";
    default:
        return copy_text(text, place, SETTING_TEXT_BYTES) ? NULL : "a shorter path";
    }
}

static const char *this_line(const Reading *reading)
{
    return arena_printf(reading->arena, "line %d", reading->line);
}

static void refuse_unknown(const Reading *reading, const char *section, const char *name)
{
    NearestName nearest = {.typed = name};
    for (int k = 0; k < COUNT_OF(keys); k++)
        nearest_name_offer(&nearest, keys[k].name);
    const Key *meant = keys;
    for (int k = 0; k < COUNT_OF(keys); k++)
        meant = keys[k].name == nearest.best ? &keys[k] : meant;
    problems_add(reading->problems, this_line(reading),
                 "there is no setting %s in [%s]; did you mean %s in [%s]?",
                 text_excerpt(reading->arena, name), text_excerpt(reading->arena, section),
                 meant->name, meant->section);
}

static bool is_blank_or_comment(const char *text)
{
    return strchr(";#\n", text[strspn(text, " \t")]) != NULL;
}

/* Takes off quotes, straight or curly, and then a comment. Within quotes ; and # are text. */
static const char *bare_value(Arena *arena, const char *text)
{
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    for (int q = 0; q < COUNT_OF(quotes); q++) {
        size_t size = strlen(quotes[q][0]);
        const char *end =
            strncmp(text, quotes[q][0], size) == 0 ? strstr(text + size, quotes[q][1]) : NULL;
        if (end != NULL && is_blank_or_comment(end + size))
            return arena_printf(arena, "%.*s", (int)(end - text - size), text + size);
    }
    size_t size = 0;
    while (text[size] != '\0' &&
           !((size == 0 || isblank((unsigned char)text[size])) && is_blank_or_comment(text + size)))
        size++;
    return arena_printf(arena, "%.*s", (int)size, text);
}

static int take_setting(void *context, const char *section, const char *name, const char *text)
{
    Reading *reading = context;
    const char *value = bare_value(reading->arena, text);
    int k = 0;
    while (k < COUNT_OF(keys) &&
           (strcasecmp(keys[k].section, section) != 0 || strcasecmp(keys[k].name, name) != 0))
        k++;
    if (k == COUNT_OF(keys)) {
        refuse_unknown(reading, section, name);
        return 1;
    }
    const char *wanted = store_value(reading, &keys[k], value);
    if (wanted != NULL)
        problems_add(reading->problems, this_line(reading), "%s is \"%s\", but must be %s",
                     keys[k].name, text_excerpt(reading->arena, value), wanted);
    if (reading->given_on[k] != 0)
        problems_add(reading->problems, this_line(reading), "%s was already set on line %d",
                     keys[k].name, reading->given_on[k]);
    reading->given_on[k] = reading->line;
    return 1;
}

/* inih would read the tail of a long line as a line of its own, drops whatever follows a section's
 * name, and tells no line numbers. */
static char *next_line(char *line, int size, void *context)
{
    Reading *reading = context;
    if (*reading->rest == '\0')
        return NULL;
    const char *start = reading->rest + strspn(reading->rest, " \t");
    size_t length = strcspn(start, "\n");
    reading->rest = start + length + (start[length] == '\n');
    reading->line++;
    const char *name_end = *start == '[' ? memchr(start, ']', length) : NULL;
    if (name_end != NULL && !is_blank_or_comment(name_end + 1))
        problems_add(reading->problems, this_line(reading),
                     "has more after its [section]; a setting needs a line of its own");
    bool fits = length < (size_t)size;
    if (!fits && *start != '#' && *start != ';')
        problems_add(reading->problems, this_line(reading), "is too long");
    (void)snprintf(line, (size_t)size, "%.*s", fits ? (int)length : 0, start);
    return line;
}

bool settings_parse(Arena *arena, const char *bytes, size_t size, Settings *settings,
                    Problems *problems)
{
    size_t known_problems = problems->count;
    Text text;
    if (!text_decode(arena, bytes, size, TEXT_UNICODE_OR_GBK, &text, problems))
        return false;
    Reading reading = {.arena = arena,
                       .rest = text_with_plain_lines(arena, &text),
                       .settings = settings_defaults(),
                       .problems = problems};
    ini_max_line = LINE_BYTES_MAX;
    ini_allow_inline_comments = false;
    reading.line = ini_parse_stream(next_line, &reading, take_setting, &reading);
    if (reading.line != 0)
        problems_add(problems, this_line(&reading), "is neither [section] nor name = value");
    const ServerSettings *server = &reading.settings.server;
    if ((server->tls_certificate[0] == '\0') != (server->tls_key[0] == '\0'))
        problems_add(problems, "", "tls_certificate and tls_key must be given together");
    if (problems->count > known_problems)
        return false;
    *settings = reading.settings;
    return true;
}

char *settings_read_file(Arena *arena, const char *path, size_t *size, Problems *problems)
{
    char *bytes = ARENA_ARRAY(arena, char, FILE_BYTES_MAX + 1);
    FILE *file = fopen(path, "re");
    *size = file != NULL ? fread(bytes, 1, FILE_BYTES_MAX, file) : 0;
    const char *fault = file == NULL || ferror(file) ? strerror(errno)
                        : *size == FILE_BYTES_MAX    ? "it is too large"
                                                     : NULL;
    if (file != NULL)
        (void)fclose(file);
    if (fault != NULL)
        problems_add(problems, "", "cannot read %s: %s", path, fault);
    return fault == NULL ? bytes : NULL;
}

static void check_named_file(const char *name, const char *path, int use, Problems *problems)
{
    if (path[0] != '\0' && access(path, use) != 0)
        problems_add(problems, name, "cannot use %s: %s", path, strerror(errno));
}

bool settings_check_named(Arena *arena, const Settings *settings, Problems *problems)
{
    if (!calendar_zone_exists(arena, settings->calendar.timezone))
        problems_add(problems, "timezone", "%s is not installed; install tzdata",
                     settings->calendar.timezone);
    check_named_file("tls_certificate", settings->server.tls_certificate, R_OK, problems);
    check_named_file("tls_key", settings->server.tls_key, R_OK, problems);
    const char *error = NULL;
    if (settings->server.signing_key[0] != '\0' &&
        signing_key_read(arena, settings->server.signing_key, &error) == NULL)
        problems_add(problems, "signing_key", "%s", error);
    check_named_file("program", settings->clearing.program, X_OK, problems);
    return problems->count == 0;
}

bool settings_load(Arena *arena, const char *path, Settings *settings, Problems *problems)
{
    size_t size = 0;
    const char *bytes = path != NULL ? settings_read_file(arena, path, &size, problems) : "";
    Settings loaded;
    if (bytes == NULL || !settings_parse(arena, bytes, size, &loaded, problems) ||
        !settings_check_named(arena, &loaded, problems))
        return false;
    *settings = loaded;
    return true;
}
