#include "store/signatures.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "sql.h"

static bool write_nothing_more(Transaction *transaction, void *unused)
{
    (void)transaction;
    (void)unused;
    return true;
}

const char *store_start_signing(Store *store, Arena *arena, const char *key_path,
                                const char *database_path, const char **new_key)
{
    const char *error = NULL;
    const char *path = *key_path ? key_path : arena_printf(arena, "%s.key", database_path);
    if (*key_path == '\0' && access(path, F_OK) != 0 && errno == ENOENT)
        error = signing_key_create(arena, path);
    if (error == NULL)
        store->key = signing_key_read(arena, path, &error);
    if (error != NULL)
        return error;
    /* If this write fails, the first that succeeds logs the key. */
    uint64_t commits = store->commits;
    (void)store_write(store, arena, "daemon", write_nothing_more, NULL);
    if (store->commits != commits)
        *new_key = signing_key_public(store->key);
    return NULL;
}

const char *signing_key_named(Transaction *transaction, const AuditEntry *entry)
{
    const json_t *key = json_object_get(transaction_parse(transaction, entry->detail), "key");
    return arena_strdup(transaction->arena, json_is_string(key) ? json_string_value(key) : "");
}

void signatures_log_key(Transaction *transaction)
{
    const char *key = signing_key_public(transaction->store->key);
    AuditEntries used = signing_keys_used(transaction);
    if (used.count > 0 &&
        strcmp(signing_key_named(transaction, &used.at[used.count - 1]), key) == 0)
        return;
    const char *actor = transaction->actor;
    transaction->actor = "daemon";
    audit_log_event(transaction, "use_key", json_pack("{ss}", "key", key));
    transaction->actor = actor;
}

json_t *signature_proof(Transaction *transaction, int64_t sequence)
{
    Rows rows = sql_run(transaction, "SELECT key, signature FROM signatures WHERE sequence = ?",
                        "l", sequence);
    AuditEntries entries = audit_log_before(transaction, sequence + 1, rows.count > 0 ? 2 : 0);
    if (rows.count == 0 || entries.count == 0)
        return NULL;
    const char *previous_hash = entries.count > 1 ? entries.at[1].hash : AUDIT_FIRST_HASH;
    return json_pack("{ss ss ss}", "entry",
                     audit_entry_text(transaction->arena, &entries.at[0], previous_hash), "key",
                     rows.at[0][0].text, "signature", rows.at[0][1].text);
}
