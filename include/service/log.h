/* The daemon's messages, on standard error, where the journal takes them with their priority. */
#ifndef TGCD_SERVICE_LOG_H
#define TGCD_SERVICE_LOG_H

#include <syslog.h>

#include "base/problems.h"

/* Writes one line, made harmless, at a priority such as LOG_INFO. */
void log_line(int priority, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Writes the first few problems, each after `source`. */
void log_problems(int priority, const char *source, const Problems *problems);

#endif
