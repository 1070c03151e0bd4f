#include "progress.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/stopwatch.h"

/* Rounds may come by the thousand a second; a new phase is always shown. */
static const double INTERVAL_S = 0.1;

static void show_json(const Progress *progress)
{
    char gap[32] = "null";
    if (isfinite(progress->gap))
        (void)snprintf(gap, sizeof gap, "%.6g", progress->gap);
    (void)fprintf(stderr, "{\"phase\":\"%s\",\"round\":%d,\"gap\":%s}\n", progress->phase,
                  progress->round, gap);
}

static void show_line(ProgressDisplay *display, const Progress *progress)
{
    char round[32] = "";
    char gap[32] = "";
    char line[128];
    if (progress->round > 0)
        (void)snprintf(round, sizeof round, ", round %d", progress->round);
    if (isfinite(progress->gap))
        (void)snprintf(gap, sizeof gap, ", proven gap %.3f%%", 100 * progress->gap);
    (void)snprintf(line, sizeof line, "%.1f s: %s%s%s", display->shown_s - display->started_s,
                   display->phase, round, gap);
    display->line_width = fprintf(stderr, "\r%-*s", display->line_width, line) - 1;
}

void progress_show(void *context, const Progress *progress)
{
    ProgressDisplay *display = context;
    double now_s = stopwatch_now_s();
    if (strcmp(display->phase, progress->phase) == 0 && now_s - display->shown_s < INTERVAL_S)
        return;
    display->shown_s = now_s;
    (void)snprintf(display->phase, sizeof display->phase, "%s", progress->phase);
    if (display->as_json)
        show_json(progress);
    else
        show_line(display, progress);
}

void progress_end(ProgressDisplay *display)
{
    if (display->line_width > 0)
        (void)fprintf(stderr, "\r%*s\r", display->line_width, "");
    display->line_width = 0;
}
