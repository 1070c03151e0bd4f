/* The market's own time: its zone, and when each day's gate closes. Safe on any thread. */
#ifndef TGCD_DAYS_CALENDAR_H
#define TGCD_DAYS_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/date.h"

typedef struct {
    char timezone[64];
    int gate_second; /* of the day before delivery, by the zone's clock */
} Calendar;

/* True if the system has a zone of this name, such as Asia/Shanghai. */
bool calendar_zone_exists(Arena *arena, const char *name);

/* The Unix time at which bidding for a delivery day closes. */
int64_t calendar_gate_s(const Calendar *calendar, Date delivery);

/* The market's date at a Unix time. */
Date calendar_date_at(const Calendar *calendar, int64_t time_s);

/* A Unix time as RFC 3339, at the market's offset; NULL for 0, which means never. */
const char *calendar_time_text(const Calendar *calendar, Arena *arena, int64_t time_s);

/* Reads a time of RFC 3339, to the second. The seconds may be left out, and so may the offset, for
 * the market's clock. Returns 0 if it is not that. */
int64_t calendar_time_parse(const Calendar *calendar, const char *text);

#endif
