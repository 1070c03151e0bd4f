/* Prometheus's text. It is public, so it holds counts and times, and nothing of any bid. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "days/documents.h"
#include "days/fields.h"
#include "handlers.h"
#include "metrics.h"

static void add(Request *request, const char *more)
{
    reply_text(request, "text/plain; version=0.0.4; charset=utf-8",
               arena_printf(request->arena, "%s%s", request->reply.body, more));
}

static void describe(Request *request, const char *name, const char *help)
{
    add(request, arena_printf(request->arena, "# HELP %s %s\n# TYPE %s %s\n", name, help, name,
                              strstr(name, "_total") != NULL ? "counter" : "gauge"));
}

static void metric(Request *request, const char *name, const char *help, double value)
{
    describe(request, name, help);
    add(request, arena_printf(request->arena, "%s %.15g\n", name, value));
}

static void add_days(Request *request)
{
    describe(request, "tgcd_days",
             "Days by status; a day under correction counts as its correction.");
    for (int status = 0; status < DAY_STATUS_COUNT; status++)
        add(request, arena_printf(request->arena, "tgcd_days{status=\"%s\"} %d\n",
                                  day_status_name((DayStatus)status),
                                  days_count(request->transaction, (DayStatus)status)));
    metric(
        request, "tgcd_unpublished_seconds",
        "The longest that any day has waited for publication since its gate closed.",
        lateness_s(&request->service->lateness, request->transaction, &request->settings.calendar));
    metric(request, "tgcd_next_gate_timestamp_seconds", "When the next open gate closes.",
           (double)calendar_gate_s(&request->settings.calendar, next_open_date(request)));
    const Publication *latest = publication_before(request->transaction, AFTER_ALL_DAYS);
    const json_t *summary = publication_json(request->transaction, latest, DOCUMENT_SUMMARY);
    metric(request, "tgcd_last_publication_timestamp_seconds",
           "When the latest day was published; 0 if none was.",
           latest != NULL ? (double)latest->published_at_s : 0);
    metric(request, "tgcd_last_publication_gap_ratio", "The latest day's proven gap.",
           number_field(summary, "gap"));
    metric(request, "tgcd_last_publication_fallback",
           "1 if the latest day was cleared by the fallback.",
           json_is_string(field(summary, "fallback_reason")));
}

static double resident_bytes(void)
{
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    const char *pages = file != NULL && fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    if (file != NULL)
        (void)fclose(file);
    return pages != NULL ? strtod(pages, NULL) * (double)sysconf(_SC_PAGESIZE) : 0;
}

static void add_process(Request *request)
{
    Service *service = request->service;
    Activity activity = service_activity(service);
    metric(request, "tgcd_clearing_running", "1 while a day is being cleared.",
           activity.day.text[0] != '\0');
    metric(request, "tgcd_clearings_failed_total",
           "Clearings that crashed, hung or did not verify.", (double)service->clearings_failed);
    metric(request, "tgcd_last_clearing_seconds", "How long the last clearing took.",
           service->last_clearing_s);
    metric(request, "tgcd_storage_ok", "0 while the database cannot be written.",
           store_state(service->store).failure == NULL);
    ClockState clock = clock_state();
    metric(request, "tgcd_clock_steady", "0 while gates are held because the system clock jumped.",
           !clock.in_doubt);
    metric(request, "tgcd_clock_jumps_total", "Jumps of the system clock.", clock.jumps);
    describe(request, "tgcd_http_replies_total", "Replies by the class of their status.");
    for (int hundreds = 2; hundreds <= 5; hundreds++)
        add(request, arena_printf(request->arena, "tgcd_http_replies_total{class=\"%dxx\"} %lld\n",
                                  hundreds, (long long)service->replies_by_class[hundreds]));
    metric(request, "process_resident_memory_bytes", "The daemon's memory, without its children.",
           resident_bytes());
}

void get_metrics(Request *request)
{
    request->reply.body = "";
    describe(request, "tgcd_build_info", "The release.");
    add(request, "tgcd_build_info{version=\"" TGCD_VERSION "\"} 1\n");
    add_days(request);
    add_process(request);
}
