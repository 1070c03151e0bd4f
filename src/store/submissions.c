#include "store/submissions.h"

#include <limits.h>

#include "format/json_text.h"
#include "sql.h"
#include "store/audit_log.h"
#include "store/evidence.h"

#define SELECT_SUBMISSIONS                                                                         \
    "SELECT day, name, version, sequence, ifnull(arrivals.at, audit_log.at), actor, sha256"        \
    " FROM submissions AS s JOIN audit_log USING (sequence) LEFT JOIN arrivals USING (sequence)"   \
    " WHERE kind = ?1 AND "

/* Not deleted, and not replaced up to the sequence in ?2. */
#define IN_FORCE                                                                                   \
    "sequence <= ?2 AND sha256 IS NOT NULL AND NOT EXISTS (SELECT 1 FROM submissions AS later"     \
    " WHERE (later.kind, later.day, later.name, later.version) ="                                  \
    " (s.kind, s.day, s.name, s.version + 1) AND later.sequence <= ?2)"

const char *input_kind_name(InputKind kind)
{
    static const char *const names[] = {
        [INPUT_RULES] = "rules",
        [INPUT_AREA] = "area",
        [INPUT_LINE] = "line",
        [INPUT_CONTRACT] = "contract",
        [INPUT_DELIVERY] = "delivery",
        [INPUT_BID] = "bid",
        [INPUT_FORECAST] = "forecast",
        [INPUT_LINE_LIMITS] = "line_limits",
        [INPUT_CASE] = "case",
        [INPUT_CORRIDOR] = "corridor",
        [INPUT_CORRIDOR_LIMITS] = "corridor_limits",
    };
    return names[kind];
}

bool input_belongs_to_a_day(InputKind kind)
{
    return kind == INPUT_BID || kind == INPUT_FORECAST || kind == INPUT_LINE_LIMITS ||
           kind == INPUT_CORRIDOR_LIMITS || kind == INPUT_CASE;
}

static Submissions submissions_from(Transaction *transaction, InputKind kind, Rows rows)
{
    Submissions found = {rows.count, ARENA_ARRAY(transaction->arena, Submission, rows.count)};
    for (int i = 0; i < rows.count; i++) {
        const Cell *row = rows.at[i];
        found.at[i] = (Submission){.key = {kind, row[0].text, row[1].text},
                                   .version = (int)row[2].number,
                                   .sequence = row[3].number,
                                   .received_at_s = row[4].number,
                                   .actor = row[5].text,
                                   .sha256 = row[6].text};
    }
    return found;
}

Submission submission_add(Transaction *transaction, InputKey key, const json_t *document,
                          int64_t part_of)
{
    Arena *arena = transaction->arena;
    const char *text = document != NULL ? json_text_write(arena, document, NULL) : NULL;
    Submissions last = submission_versions(transaction, key, INT_MAX, 1);
    Submission added = {
        .key = key,
        .version = last.count > 0 ? last.at[0].version + 1 : 1,
        .sequence = audit_log_last(transaction) + 1,
        .received_at_s = transaction->arrived_s,
        .actor = transaction->actor,
    };
    if (text != NULL) {
        Digest digest = digest_of_text(text);
        added.sha256 = arena_strdup(arena, digest.hex);
    }
    sql_run(transaction, "INSERT INTO submissions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", "ltttintt",
            added.sequence, input_kind_name(key.kind), key.day, key.name, added.version, part_of,
            added.sha256, text);
    if (added.received_at_s != transaction->now_s)
        sql_run(transaction, "INSERT INTO arrivals VALUES (?, ?)", "ll", added.sequence,
                added.received_at_s);
    evidence_log(transaction, "submit");
    return added;
}

static const Submission *find_one(Transaction *transaction, const char *sql, InputKey key,
                                  int64_t through)
{
    Rows rows =
        sql_run(transaction, sql, "tltt", input_kind_name(key.kind), through, key.day, key.name);
    return rows.count > 0 ? submissions_from(transaction, key.kind, rows).at : NULL;
}

const Submission *submission_current(Transaction *transaction, InputKey key, int64_t through)
{
    return find_one(transaction,
                    SELECT_SUBMISSIONS IN_FORCE
                    " AND day = ?3 AND name = ?4 ORDER BY version DESC LIMIT 1",
                    key, through);
}

const Submission *submission_before(Transaction *transaction, InputKey key, int64_t through)
{
    return find_one(transaction,
                    SELECT_SUBMISSIONS IN_FORCE
                    " AND day < ?3 AND name = ?4 ORDER BY day DESC LIMIT 1",
                    key, through);
}

Submissions submissions_current(Transaction *transaction, InputKind kind, const char *day,
                                int64_t through)
{
    Rows rows = sql_run(transaction, SELECT_SUBMISSIONS IN_FORCE " AND day = ?3 ORDER BY name",
                        "tlt", input_kind_name(kind), through, day);
    return submissions_from(transaction, kind, rows);
}

Submissions submission_versions(Transaction *transaction, InputKey key, int version, int limit)
{
    Rows rows = sql_run(transaction,
                        SELECT_SUBMISSIONS
                        "day = ?2 AND name = ?3 AND version < ?4 ORDER BY version DESC LIMIT ?5",
                        "tttii", input_kind_name(key.kind), key.day, key.name, version, limit);
    return submissions_from(transaction, key.kind, rows);
}

bool frame_changed_after(Transaction *transaction, const char *day, int64_t sequence)
{
    const char *sql = "SELECT 1 FROM submissions WHERE kind IN ('rules', 'area', 'case')"
                      " AND day IN ('', ?) AND +sequence > ? LIMIT 1";
    return sql_run(transaction, sql, "tl", day, sequence).count > 0;
}

Names contract_ids_ever_in(Transaction *transaction, const char *month)
{
    const char *sql = "SELECT DISTINCT name FROM submissions WHERE kind = 'contract'"
                      " AND body ->> 'month' = ? ORDER BY name";
    return rows_names(transaction->arena, sql_run(transaction, sql, "t", month));
}

Names contract_months_from(Transaction *transaction, const char *month)
{
    const char *sql = "SELECT DISTINCT body ->> 'month' AS month FROM submissions"
                      " WHERE kind = 'contract' AND month >= ? ORDER BY month";
    return rows_names(transaction->arena, sql_run(transaction, sql, "t", month));
}

const char *submission_text(Transaction *transaction, const Submission *submission)
{
    if (submission == NULL)
        return NULL;
    const char *sql = "SELECT body FROM submissions WHERE sequence = ?";
    return rows_value(sql_run(transaction, sql, "l", submission->sequence)).text;
}

json_t *submission_document(Transaction *transaction, const Submission *submission)
{
    return transaction_parse(transaction, submission_text(transaction, submission));
}
