#include "store/audit_log.h"

#include <inttypes.h>

#include "format/json_text.h"
#include "sql.h"
#include "store/signatures.h"

int64_t audit_log_last(Transaction *transaction)
{
    return rows_value(sql_run(transaction, "SELECT max(sequence) FROM audit_log", "")).number;
}

const char *audit_entry_text(Arena *arena, const AuditEntry *entry, const char *previous_hash)
{
    return arena_printf(arena, "%s\n%" PRId64 "\n%" PRId64 "\n%s\n%s\n%s", previous_hash,
                        entry->sequence, entry->at_s, entry->actor, entry->action, entry->detail);
}

void audit_log_event(Transaction *transaction, const char *action, json_t *detail)
{
    if (transaction_keep(transaction, detail) == NULL && transaction->error == NULL)
        transaction->error = "an entry of the log is not valid text";
    AuditEntries last = audit_log_before(transaction, INT64_MAX, 1);
    if (transaction->error != NULL)
        return;
    AuditEntry entry = {.sequence = last.count > 0 ? last.at[0].sequence + 1 : 1,
                        .at_s = transaction->now_s,
                        .actor = transaction->actor,
                        .action = action,
                        .detail = json_text_write(transaction->arena, detail, NULL)};
    const char *text = audit_entry_text(transaction->arena, &entry,
                                        last.count > 0 ? last.at[0].hash : AUDIT_FIRST_HASH);
    Digest hash = digest_of_text(text);
    sql_run(transaction, "INSERT INTO audit_log VALUES (?, ?, ?, ?, ?, ?)", "lltttt",
            entry.sequence, entry.at_s, entry.actor, entry.action, entry.detail, hash.hex);
    const SigningKey *key = transaction->store->key;
    if (key != NULL)
        sql_run(transaction, "INSERT INTO signatures VALUES (?, ?, ?)", "ltt", entry.sequence,
                signing_key_public(key), signing_key_sign(transaction->arena, key, text));
}

static AuditEntries entries_from(Transaction *transaction, Rows rows)
{
    AuditEntries entries = {rows.count, ARENA_ARRAY(transaction->arena, AuditEntry, rows.count)};
    for (int i = 0; i < rows.count; i++) {
        const Cell *row = rows.at[i];
        entries.at[i] = (AuditEntry){row[0].number, row[1].number, row[2].text,
                                     row[3].text,   row[4].text,   row[5].text};
    }
    return entries;
}

#define SELECT_ENTRIES "SELECT sequence, at, actor, action, detail, hash FROM audit_log "

AuditEntries audit_log_after(Transaction *transaction, int64_t sequence, int limit)
{
    const char *sql = SELECT_ENTRIES "WHERE sequence > ? ORDER BY sequence LIMIT ?";
    return entries_from(transaction, sql_run(transaction, sql, "li", sequence, limit));
}

AuditEntries audit_log_before(Transaction *transaction, int64_t sequence, int limit)
{
    const char *sql = SELECT_ENTRIES "WHERE sequence < ? ORDER BY sequence DESC LIMIT ?";
    return entries_from(transaction, sql_run(transaction, sql, "li", sequence, limit));
}

AuditEntries signing_keys_used(Transaction *transaction)
{
    const char *sql = SELECT_ENTRIES "WHERE action = 'use_key' ORDER BY sequence";
    return entries_from(transaction, sql_run(transaction, sql, ""));
}
