#include "store/evidence.h"

#include <string.h>

#include "base/numbers.h"
#include "sql.h"
#include "store/audit_log.h"

/* Each query gives a row's sequence and its description. A row must always be described as it was
 * logged, so a field that old rows lack is patched in, which leaves it out when it is NULL. */
static const struct {
    const char *action, *table, *query;
} kinds[] = {
    {"submit", "submissions",
     "SELECT sequence, json_patch(json_object('kind', kind, 'date', day, 'id', name,"
     " 'version', version, 'part_of', part_of, 'sha256', sha256), json_object('arrived_at', at))"
     " AS detail FROM submissions LEFT JOIN arrivals USING (sequence)"},
    {"freeze", "frozen_cases",
     "SELECT sequence, json_object('date', day, 'revision', revision, 'reason', reason,"
     " 'notes', notes, 'sha256', sha256) AS detail FROM frozen_cases"},
    {"publish", "publications",
     "SELECT sequence, json_object('date', day, 'revision', revision, 'frozen', frozen,"
     " 'documents', json((SELECT json_group_object(name, sha256) FROM documents"
     " WHERE publication = sequence))) AS detail FROM publications"},
    {"close_month", "closed_months",
     "SELECT sequence, json_object('month', month, 'reason', reason,"
     " 'documents', json((SELECT json_group_object(name, sha256) FROM month_documents"
     " WHERE closing = sequence))) AS detail FROM closed_months"},
    {"add_token", "tokens",
     "SELECT added_by AS sequence, json_patch(json_object('token', id, 'area', area,"
     " 'label', label, 'sha256', sha256), json_object('role', iif(analyst, 'analyst', NULL)))"
     " AS detail FROM tokens"},
    {"revoke_token", "tokens",
     "SELECT revoked_by AS sequence, json_object('token', id) AS detail FROM tokens"
     " WHERE revoked_by IS NOT NULL"},
};

void evidence_log(Transaction *transaction, const char *action)
{
    int kind = 0;
    while (kind < COUNT_OF(kinds) - 1 && strcmp(kinds[kind].action, action) != 0)
        kind++;
    const char *sql = arena_printf(transaction->arena, "SELECT detail FROM (%s) WHERE sequence = ?",
                                   kinds[kind].query);
    Cell detail = rows_value(sql_run(transaction, sql, "l", audit_log_last(transaction) + 1));
    audit_log_event(transaction, action, json_incref(transaction_parse(transaction, detail.text)));
}

static bool same_json(const char *a, const char *b)
{
    json_auto_t *first = json_loads(a, 0, NULL);
    json_auto_t *second = json_loads(b, 0, NULL);
    return json_equal(first, second);
}

static void check_kind(Transaction *transaction, int kind, Problems *problems)
{
    Arena *arena = transaction->arena;
    const char *sql = arena_printf(
        arena,
        "WITH found AS (%s) SELECT sequence, found.detail, entry.detail FROM found"
        " LEFT JOIN (SELECT * FROM audit_log WHERE action = ?1) AS entry USING (sequence)"
        " UNION ALL SELECT sequence, NULL, detail FROM audit_log"
        " WHERE action = ?1 AND sequence NOT IN (SELECT sequence FROM found)",
        kinds[kind].query);
    Rows rows = sql_run(transaction, sql, "t", kinds[kind].action);
    for (int i = 0; i < rows.count; i++) {
        const char *found = rows.at[i][1].text;
        const char *logged = rows.at[i][2].text;
        if (found != NULL && logged != NULL && same_json(found, logged))
            continue;
        const char *fault = found == NULL    ? "is in the log, but its row is gone"
                            : logged == NULL ? "has no entry in the log"
                                             : "differs from its entry in the log";
        problems_add(problems, arena_printf(arena, "%s %s", kinds[kind].table, rows.at[i][0].text),
                     "%s: %.200s", fault, logged != NULL ? logged : found);
    }
}

/* Adds a problem for each row of a query that gives a place and a cause. */
static void report(Transaction *transaction, const char *sql, Problems *problems)
{
    Rows rows = sql_run(transaction, sql, "");
    for (int i = 0; i < rows.count; i++)
        problems_add(problems, rows.at[i][0].text, "%s", rows.at[i][1].text);
}

void evidence_check_rows(Transaction *transaction, Problems *problems)
{
    for (int kind = 0; kind < COUNT_OF(kinds); kind++)
        check_kind(transaction, kind, problems);
    report(transaction,
           "SELECT DISTINCT 'days ' || day, 'was published, but its state says otherwise'"
           " FROM publications LEFT JOIN days USING (day)"
           " WHERE status IS NULL OR status IN ('open', 'blocked', 'review', 'skipped')"
           " UNION ALL SELECT 'days ' || day, 'is marked published, but has no publication'"
           " FROM days WHERE status = 'published' AND day NOT IN (SELECT day FROM publications)",
           problems);
}

static void sha256_function(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    const char *text = (const char *)sqlite3_value_text(values[0]);
    if (text == NULL)
        return;
    Digest digest = digest_of(text, (size_t)sqlite3_value_bytes(values[0]));
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's own constant */
    sqlite3_result_text(call, digest.hex, -1, SQLITE_TRANSIENT);
}

void evidence_check_bodies(Transaction *transaction, Problems *problems)
{
    sqlite3_create_function(transaction->store->connection, "sha256_of", 1, SQLITE_UTF8, NULL,
                            sha256_function, NULL, NULL);
    report(transaction,
           "SELECT place, what || ' was altered: it no longer has its hash' FROM ("
           " SELECT 'submissions ' || sequence AS place, trim(kind || ' ' || name || ' ' || day)"
           "  AS what FROM submissions WHERE sha256 IS NOT sha256_of(body)"
           " UNION ALL SELECT 'frozen_cases ' || sequence, 'the case of ' || day"
           "  FROM frozen_cases WHERE sha256 IS NOT sha256_of(body)"
           " UNION ALL SELECT 'documents ' || publication, name || ' of ' || ifnull(day, '?')"
           "  FROM documents LEFT JOIN publications ON sequence = publication"
           "  WHERE sha256 IS NOT sha256_of(body)"
           " UNION ALL SELECT 'month_documents ' || closing, name || ' of ' || ifnull(month, '?')"
           "  FROM month_documents LEFT JOIN closed_months ON sequence = closing"
           "  WHERE sha256 IS NOT sha256_of(body))",
           problems);
    report(transaction,
           "SELECT 'the file', integrity_check FROM pragma_integrity_check"
           " WHERE integrity_check != 'ok'",
           problems);
}
