/* The configuration file. etc/tgcd.conf describes every setting. */
#ifndef TGCD_SERVICE_SETTINGS_H
#define TGCD_SERVICE_SETTINGS_H

#include "base/problems.h"
#include "days/calendar.h"
#include "days/review.h"
#include "model/result.h"

enum { SETTING_TEXT_BYTES = 512 };

/* What a reload cannot change. */
typedef struct {
    char listen[SETTING_TEXT_BYTES], database[SETTING_TEXT_BYTES];
    char tls_certificate[SETTING_TEXT_BYTES], tls_key[SETTING_TEXT_BYTES];
    char signing_key[SETTING_TEXT_BYTES];
    int connections;
} ServerSettings;

typedef struct {
    Method method;
    int deadline_seconds, retry_seconds, threads, study_deadline_seconds;
    double gap; /* 0 for the default effort */
    char program[SETTING_TEXT_BYTES];
} ClearingSettings;

typedef struct {
    int body_mib, requests_per_second, request_burst, client_timeout_seconds;
} Limits;

/* Holds no pointers, so that it can be copied. */
typedef struct {
    Calendar calendar;
    ReviewPolicy review;
    int clock_steady_seconds;
    ServerSettings server;
    ClearingSettings clearing;
    Limits limits;
} Settings;

/* The settings of an empty file. */
Settings settings_defaults(void);

/* Reads a file's bytes, as saved on any system; false, with every fault, leaves `settings` as it
 * was. A problem's path is such as "line 7". */
bool settings_parse(Arena *arena, const char *bytes, size_t size, Settings *settings,
                    Problems *problems);

/* Checks the zone and the files that the settings name; false with problems. */
bool settings_check_named(Arena *arena, const Settings *settings, Problems *problems);

/* Both for a file, or the defaults for NULL. */
bool settings_load(Arena *arena, const char *path, Settings *settings, Problems *problems);

/* A file of at most a megabyte, with a NUL after it; NULL with a problem if it cannot be read. */
char *settings_read_file(Arena *arena, const char *path, size_t *size, Problems *problems);

#endif
