#include "store/day_states.h"

#include <string.h>

#include "sql.h"

#define SELECT_DAYS                                                                                \
    "SELECT day, status, gate_at, closed_at, inputs_through, frozen, failures, retry_at, reason,"  \
    " detail, (SELECT max(revision) FROM publications WHERE day = days.day) AS revision,"          \
    " review_until FROM days"

const char *day_status_name(DayStatus status)
{
    static const char *const names[] = {"open",   "clearing", "published", "blocked",
                                        "failed", "review",   "skipped"};
    return names[status];
}

bool day_status_parse(const char *name, DayStatus *status)
{
    for (int i = 0; i < DAY_STATUS_COUNT; i++) {
        if (strcmp(name, day_status_name((DayStatus)i)) == 0) {
            *status = (DayStatus)i;
            return true;
        }
    }
    return false;
}

static Days days_from(Transaction *transaction, Rows rows)
{
    Days days = {rows.count, ARENA_ARRAY(transaction->arena, Day, rows.count)};
    for (int i = 0; i < rows.count; i++) {
        const Cell *row = rows.at[i];
        days.at[i] = (Day){.gate_at_s = row[2].number,
                           .closed_at_s = row[3].number,
                           .inputs_through = row[4].number,
                           .frozen = row[5].number,
                           .failures = (int)row[6].number,
                           .retry_at_s = row[7].number,
                           .reason = row[8].text,
                           .detail = row[9].text,
                           .revision = (int)row[10].number,
                           .review_until_s = row[11].number};
        if (!date_parse(row[0].text, &days.at[i].date) ||
            !day_status_parse(row[1].text, &days.at[i].status)) {
            transaction->error = "the table of days is damaged";
            return (Days){0};
        }
    }
    return days;
}

Day *day_find(Transaction *transaction, Date date)
{
    DateText day = date_format(date);
    Days days =
        days_from(transaction, sql_run(transaction, SELECT_DAYS " WHERE day = ?", "t", day.text));
    return days.count > 0 ? days.at : NULL;
}

void day_save(Transaction *transaction, const Day *day)
{
    DateText date = date_format(day->date);
    sql_run(transaction, "REPLACE INTO days VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            "ttnnnninttn", date.text, day_status_name(day->status), day->gate_at_s,
            day->closed_at_s, day->inputs_through, day->frozen, day->failures, day->retry_at_s,
            day->reason, day->detail, day->review_until_s);
}

void day_forget(Transaction *transaction, Date date)
{
    DateText day = date_format(date);
    sql_run(transaction, "DELETE FROM days WHERE day = ?", "t", day.text);
}

Days days_in_status(Transaction *transaction, DayStatus status)
{
    const char *sql = SELECT_DAYS " WHERE status = ? ORDER BY day";
    return days_from(transaction, sql_run(transaction, sql, "t", day_status_name(status)));
}

int days_count(Transaction *transaction, DayStatus status)
{
    const char *sql = "SELECT count(*) FROM days WHERE status = ?";
    return (int)rows_value(sql_run(transaction, sql, "t", day_status_name(status))).number;
}

Days days_before(Transaction *transaction, const char *day, const char *status, int limit)
{
    const char *sql =
        SELECT_DAYS " WHERE day < ?1 AND (?2 IS NULL OR ?2 = iif(revision, 'published', status))"
                    " ORDER BY day DESC LIMIT ?3";
    return days_from(transaction, sql_run(transaction, sql, "tti", day, status, limit));
}
